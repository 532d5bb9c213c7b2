package metalevel

import (
	"context"
	"slices"
	"strings"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/meta"
	"github.com/gomaude/gomaude/meta/hooks"
)

// A Host is what a meta-interpreter has of its own.
type Host interface {
	// Level returns the metalevel over the interpreter's database.
	Level() *Level
	// Enter and EnterView add to that database, in place of anything of the same name.
	Enter(*module.Unit)
	EnterView(*module.ViewUnit)
	// Outside returns the external objects for one erewriteTerm, and a function that closes them.
	Outside() (meta.Outside, func())
}

// An Interpreter answers the messages of META-INTERPRETER, one at a time. Most are descent
// functions in another dress, on a module that is named instead of represented.
type Interpreter struct {
	host       Host
	vocabulary *vocabulary
	modules    recent[*reflected]
}

// NewInterpreter returns an interpreter that speaks the vocabulary of an interpreterManager.
func NewInterpreter(manager *term.Symbol, host Host) (i *Interpreter, err error) {
	err = hooks.Try(func() { i = &Interpreter{host: host, vocabulary: newVocabulary(manager)} })
	return i, err
}

// Answer returns the reply to a message, which is an interpreterError if it cannot be carried
// out. The rewrites that it takes are also counted under ctx.
func (i *Interpreter) Answer(ctx context.Context, message *term.Term) (reply *term.Term, err error) {
	options := meta.OptionsOf(ctx)
	outer, stats := options.Stats, new(meta.Stats)
	options.Stats = stats
	defer addStats(outer, stats)

	x := &exchange{interpreter: i, message: message, stats: stats}
	x.call = call{vocabulary: i.vocabulary, ctx: meta.WithOptions(ctx, options), level: i.host.Level(), args: message.Args[2:]}
	err = hooks.Try(func() { reply = x.answer() })
	if refusal := asRefusal(err); refusal != nil {
		x.level.report.Advisef(source.Pos{}, "ill-formed", "%s fails: %s", message.Symbol.Name, refusal.Reason)
		err = hooks.Try(func() { reply = x.reply("interpreterErrorMsg", x.NewString(x.complaint)) })
	}
	return reply, err
}

// An exchange is one message on its way to its reply.
type exchange struct {
	call
	interpreter *Interpreter
	message     *term.Term
	stats       *meta.Stats
	complaint   string // what interpreterError says if the next step is refused
}

func (x *exchange) reply(hook string, args ...*term.Term) *term.Term {
	return x.Make(hook, append([]*term.Term{x.message.Args[1], x.message.Args[0]}, args...)...)
}

// counted is reply with the number of rewrites before args.
func (x *exchange) counted(hook string, args ...*term.Term) *term.Term {
	return x.reply(hook, append([]*term.Term{x.NewInt(x.stats.Total())}, args...)...)
}

// open makes the module that a Qid names the one that the call works in.
func (x *exchange) open(name *term.Term, complaint string) *reflected {
	x.complaint = "Nonexistent module."
	m := x.level.environment.Wrap(x.named(name))
	var known bool
	if x.target, known = x.interpreter.modules.find(func(r *reflected) bool { return r.Module == m }); !known {
		x.target = &reflected{Module: m, converter: x.converter(m.Signature())}
		x.target.enumerated.Store(true) // each reply counts its rewrites, so no work may be repeated
		x.interpreter.modules.add(x.target)
	}
	x.complaint = complaint
	return x.target
}

func (x *exchange) answer() *term.Term {
	switch role := x.Role(x.message); role {
	case "insertModuleMsg":
		x.complaint = "Bad module."
		u := x.unitReader().unit(x.args[0])
		if _, err := x.level.environment.Resolver.Build(u); err != nil {
			x.level.refuseUnit("metamodule", u.Name, err)
		}
		x.interpreter.host.Enter(u)
		return x.reply("insertedModuleMsg")
	case "insertViewMsg":
		x.complaint = "Bad view."
		u := x.unitReader().view(x.args[0])
		if _, err := x.level.environment.Resolver.BuildView(u); err != nil {
			x.level.refuseUnit("metaview", u.Name, err)
		}
		x.interpreter.host.EnterView(u)
		return x.reply("insertedViewMsg")
	case "showModuleMsg":
		m := x.open(x.args[0], "Bad option.")
		return x.reply("showingModuleMsg", x.upModule(m.Definition(), x.Bool(x.args[1])))
	case "showViewMsg":
		x.complaint = "Nonexistent view."
		return x.reply("showingViewMsg", upView(&x.call))
	case "compareTypesMsg":
		x.open(x.args[0], "Bad type.")
		a, b := x.sort(1), x.sort(2)
		return x.reply("comparedTypesMsg", x.NewBool(a.Kind == b.Kind), x.NewBool(a.Leq(b)), x.NewBool(b.Leq(a)))
	case "getGlbTypesMsg":
		m := x.open(x.args[0], "Bad type set.")
		return x.reply("gotGlbTypesMsg", x.sorts(meta.GLBSorts(downAll(m.vocabulary, "sortSetSymbol", x.args[1], m.downType)...)))
	case "rewriteTermMsg", "frewriteTermMsg", "erewriteTermMsg":
		return x.rewrite(role)
	case "getSearchResultAndPathMsg":
		m := x.open(x.args[0], "Bad search.")
		var parts []*term.Term
		if !x.search(func(found *exploration) {
			parts = append(slices.Clip(x.upSolution(found.solution).plain.Args), m.upTrace(found))
		}) {
			return x.counted("noSuchResultMsg")
		}
		return x.counted("gotSearchResultAndPathMsg", parts...)
	case "getVariantMsg":
		x.open(x.args[0], "Bad option.")
		r := request{"metaGetVariant", "gotVariantMsg", counts | tuple | mayBeIncomplete, "Bad term."}
		if x.Bool(x.args[3]) {
			r.function = "metaGetIrredundantVariant"
		}
		x.args = append(x.args[:3:3], x.args[4:]...)
		return x.descend(r)
	default:
		return x.descend(requestFor(role))
	}
}

// rewrite answers the three messages whose last arguments are a module and a term.
func (x *exchange) rewrite(role string) *term.Term {
	last := len(x.args) - 1
	m := x.open(x.args[last-1], "Bad term.")
	t := m.downTerm(x.args[last])
	x.complaint = "Bad limit."
	limit := x.downBound(x.args[0])
	x.complaint = "Bad gas."
	var err error
	switch role {
	case "rewriteTermMsg":
		t, err = m.Rewrite(x.ctx, t, limit)
	case "frewriteTermMsg":
		t, err = m.Frewrite(x.ctx, t, limit, x.gas(1))
	default:
		outside, closeOutside := x.interpreter.host.Outside()
		defer closeOutside()
		t, err = m.Erewrite(x.ctx, t, limit, x.gas(1), outside)
	}
	hooks.Check(err)
	return x.counted(strings.Replace(role, "rewrite", "rewrote", 1), m.upTerm(t), m.upType(t.Sort))
}

// descend answers a message whose arguments are those of a descent function.
func (x *exchange) descend(r request) *term.Term {
	run := functionNamed(r.function)
	if run == nil {
		x.complaint = "Unsupported message."
		hooks.Refuse("an interpreter does not answer it")
	}
	x.name = r.function
	x.open(x.args[0], r.complaint)
	result := run(&x.call).plain
	if result == nil {
		hooks.Refuse("%s has no value on its arguments", r.function)
	}
	if none, complete := x.exhausted(result); none {
		switch {
		case r.shape&mayBeIncomplete == 0:
			return x.counted("noSuchResultMsg")
		case r.shape&counts == 0:
			return x.reply("noSuchResult2Msg", x.NewBool(complete))
		}
		return x.counted("noSuchResult3Msg", x.NewBool(complete))
	}
	args := []*term.Term{result}
	if r.shape&tuple != 0 {
		args = result.Args
	}
	if r.shape&counts != 0 {
		return x.counted(r.reply, args...)
	}
	return x.reply(r.reply, args...)
}

// exhausted reports whether a result is one of the constants that say that there is no solution,
// and whether it says that none was missed.
func (x *exchange) exhausted(result *term.Term) (none, complete bool) {
	role := x.Role(result)
	for _, word := range [...]string{"failure", "Failure", "noUnifier", "noVariant", "noMatch"} {
		none = none || strings.Contains(role, word)
	}
	return none, !strings.Contains(role, "Incomplete")
}
