package bytecode

import (
	"math/big"

	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/primitive"
)

// An Opcode says what an instruction does.
type Opcode uint8

// The opcodes. Each has a row in the table below.
const (
	// Control.

	OpJump     Opcode = iota // goes to its target
	OpReturn                 // returns A
	OpCall                   // sets D to Callee(Args)
	OpTailCall               // returns Callee(Args)
	OpForce                  // sets D to the normal form of A
	OpYield                  // hands Args to Go, which may resume at the target; K numbers the rule
	OpRewrites               // has Go run the next instruction with D each term that A rewrites to
	OpStop                   // says that there is no further solution
	OpCount                  // counts one equation

	// Moves and tests.

	OpMove       // sets D to A
	OpConst      // sets D to K
	OpLoad       // sets D to word K of A
	OpSwitchHead // goes to the case of the head of A, or else to its target
	OpSwitchRef  // goes to the case of A itself, or else to its target
	OpTestHead   // tests that A has the head K
	OpTestRef    // tests that A is K
	OpTestSort   // tests that A has one of some sorts
	OpEqual      // tests that A and B are the same term

	// Built-ins and memo tables.

	OpArith      // sets D to Symbol(A, B), if those are numbers
	OpTruthTable // sets D to Symbol(Args), if all are true or false
	OpBuiltin    // sets D to what the built-in rewrites Args to
	OpRecall     // sets D to the memoized value of A
	OpMemoize    // records that the value of A is B

	// Building terms.

	OpBuild    // sets D to a reduced node of the free Symbol on Args
	OpMake     // sets D to Symbol on Args, B times if it is a tower
	OpRemake   // sets D to the top of A on the arguments in the reversed cells B
	OpDelay    // sets D to Symbol on Args, B times if it is a tower, unevaluated
	OpSuspend  // sets D to a copy of the node A as a thunk
	OpInstance // sets D to a template on Args, unevaluated
	OpNumber   // sets D to a large number
	OpCons     // sets D to a cell of A and B

	// Thunks and sorts.

	OpUpdate       // records that the value of the thunk A is B
	OpNextArgument // generates in D each distinct argument of the thunk A, unless all are reduced
	OpClassify     // gives the thunk A its true sort
	OpLower        // counts a membership, and gives A the sort K

	// Towers, and binary operators with axioms.

	OpPeel    // sets D so that A is Symbol^B(D)
	OpUnwrap  // generates D and E so that A is Symbol^E(D), and D has at least B levels
	OpNegated // sets D so that A is its negation
	OpPair    // generates D and E so that A is Symbol(D, E)

	// Bags and lists alike.

	OpOpen      // sets D to A as an open bag or list
	OpClose     // sets D to the term that the open A stands for
	OpTestEmpty // tests that the open A has no element

	// Bags. Where there is a selection, the first Args are the ranks that earlier picks have taken.

	OpTestPresent  // tests that the bag A has an element headed by Symbol
	OpTestRepeated // tests that an element occurs more than once in the bag A
	OpPick         // generates in D an element of the bag A, and in S its rank
	OpRest         // sets D to the bag A without what was picked
	OpAmend        // sets D to that rest with the other Args, of which the first K succeed the first picks
	OpTestRest     // tests the sort of that rest
	OpSubtract     // sets D to the bag A without K times the term B
	OpSplit        // generates D and E so that the bag A is some times D, and E; B is what A is left of
	OpDeal         // sets D to cells with a greedy portion of the bag A for each hand, and E to the rest
	OpTestPortion  // tests that the bag A has at least two elements more than B

	// Lists. Where there are Args, they are a list and the bounds lo and hi of what is left of it.

	OpFlatten   // sets D to the list A, for random access
	OpLength    // sets D to the length of the list A
	OpFirst     // sets D to the first element, and E to lo + 1
	OpLast      // sets D to the last element, and E to hi - 1
	OpSkip      // tests that the elements of the term A come first, and sets D to where they end
	OpSpan      // generates in D where a portion from lo ends
	OpSlice     // sets D to the open list from lo up to hi
	OpTestSlice // tests the sort of that list
	OpTestGap   // tests that B - A is at least K
	OpPad       // generates in D the term A, and then A beside Symbol's one-sided identity unless B is 0

	opcodeCount
)

// A description says how instructions of one opcode use their fields. Liveness, the printer and
// the verifier know no more about an opcode than this.
type description struct {
	name     string
	operands operandSet
	flow     flow
	theory   Theory
	k        constantKind
	aux      any  // a nil of the type of Aux
	modes    Mode // those that it may have
}

// An operandSet is the fields of an instruction that are in use.
type operandSet uint16

const (
	usesD operandSet = 1 << iota
	usesE
	usesS
	usesA
	usesB
	mayUseB
	usesArgs
	usesSymbol
	usesCallee
)

// A flow says where control goes after an instruction.
type flow uint8

const (
	goesOn      flow = iota // to the next instruction
	pure                    // likewise, and it can be dropped if nothing reads D
	waits                   // likewise, after a call during which the collector sees the frame
	mayFail                 // to the next instruction, or else to the target, with no result
	mayCollapse             // likewise, but it sets D in both cases, and fails if that is no new node
	jumps                   // to the target, or to a case
	leaves                  // out of the function
)

// A constantKind says what K holds.
type constantKind uint8

const (
	kUnused  constantKind = iota
	kStatic               // a ref that is the same in every heap
	kHead                 // a head
	kInteger              // a number, not tagged
)

// A Theory is a family of instructions that match modulo some axioms.
type Theory uint8

// The theories. Other instructions have the zero Theory.
const (
	Towers Theory = 1 + iota
	Pairs
	Bags
	Lists
)

var descriptions = [opcodeCount]description{
	OpJump:         {name: "jump", flow: jumps},
	OpReturn:       {name: "return", operands: usesA, flow: leaves},
	OpCall:         {name: "call", operands: usesD | usesArgs | usesCallee, flow: waits},
	OpTailCall:     {name: "tail-call", operands: usesArgs | usesCallee, flow: leaves},
	OpForce:        {name: "force", operands: usesD | usesA, flow: waits},
	OpYield:        {name: "yield", operands: usesArgs, flow: jumps, k: kInteger},
	OpRewrites:     {name: "rewrites", operands: usesD | usesA, flow: mayFail},
	OpStop:         {name: "stop", flow: leaves},
	OpCount:        {name: "count"},
	OpMove:         {name: "move", operands: usesD | usesA, flow: pure},
	OpConst:        {name: "const", operands: usesD, flow: pure, k: kStatic},
	OpLoad:         {name: "load", operands: usesD | usesA, flow: pure, k: kInteger},
	OpSwitchHead:   {name: "switch-head", operands: usesA, flow: jumps, aux: (*Cases)(nil), modes: MayBeNumber},
	OpSwitchRef:    {name: "switch-ref", operands: usesA, flow: jumps, aux: (*Cases)(nil), modes: MayBeNumber},
	OpTestHead:     {name: "test-head", operands: usesA, flow: mayFail, k: kHead, modes: MayBeNumber},
	OpTestRef:      {name: "test-ref", operands: usesA, flow: mayFail, k: kStatic},
	OpTestSort:     {name: "test-sort", operands: usesA, flow: mayFail, aux: (*SortTest)(nil), modes: MayBeUnsorted},
	OpEqual:        {name: "equal", operands: usesA | usesB, flow: mayFail},
	OpArith:        {name: "arith", operands: usesD | usesA | usesB | usesSymbol, flow: mayFail, aux: (*primitive.ArithCall)(nil)},
	OpTruthTable:   {name: "truth-table", operands: usesD | usesArgs | usesSymbol, flow: mayFail, aux: (*TruthTable)(nil)},
	OpBuiltin:      {name: "builtin", operands: usesD | usesArgs | usesSymbol, flow: mayFail, aux: (*primitive.Op)(nil), modes: WholeNode},
	OpRecall:       {name: "recall", operands: usesD | usesA, flow: mayFail},
	OpMemoize:      {name: "memoize", operands: usesA | usesB},
	OpBuild:        {name: "build", operands: usesD | usesArgs | usesSymbol, aux: ArgumentSorts(nil)},
	OpMake:         {name: "make", operands: usesD | mayUseB | usesArgs | usesSymbol, flow: mayCollapse},
	OpRemake:       {name: "remake", operands: usesD | usesA | usesB, flow: mayCollapse},
	OpDelay:        {name: "delay", operands: usesD | mayUseB | usesArgs | usesSymbol},
	OpSuspend:      {name: "suspend", operands: usesD | usesA},
	OpInstance:     {name: "instance", operands: usesD | usesArgs, aux: (*heap.Template)(nil)},
	OpNumber:       {name: "number", operands: usesD, aux: (*big.Int)(nil)},
	OpCons:         {name: "cons", operands: usesD | usesA | usesB},
	OpUpdate:       {name: "update", operands: usesA | usesB},
	OpNextArgument: {name: "next-argument", operands: usesD | usesS | usesA | usesSymbol, flow: mayFail},
	OpClassify:     {name: "classify", operands: usesA, modes: WholeNode},
	OpLower:        {name: "lower", operands: usesA, k: kInteger},
	OpPeel:         {name: "peel", operands: usesD | usesA | usesB | usesSymbol, flow: mayFail, theory: Towers, modes: BeingRewritten},
	OpUnwrap:       {name: "unwrap", operands: usesD | usesE | usesS | usesA | usesB | usesSymbol, flow: mayFail, theory: Towers, modes: BeingRewritten | InnermostOnly},
	OpNegated:      {name: "negated", operands: usesD | usesA | usesSymbol, flow: mayFail, theory: Towers},
	OpPair:         {name: "pair", operands: usesD | usesE | usesS | usesA | usesSymbol, flow: mayFail, theory: Pairs, modes: Collapsing},
	OpOpen:         {name: "open", operands: usesD | usesA | usesSymbol},
	OpClose:        {name: "close", operands: usesD | usesA | usesSymbol, flow: mayFail, modes: BeingRewritten},
	OpTestEmpty:    {name: "test-empty", operands: usesA, flow: mayFail},
	OpTestPresent:  {name: "test-present", operands: usesA | usesSymbol, flow: mayFail, theory: Bags},
	OpTestRepeated: {name: "test-repeated", operands: usesA, flow: mayFail, theory: Bags},
	OpPick:         {name: "pick", operands: usesD | usesS | usesA | usesArgs | usesSymbol, flow: mayFail, theory: Bags, aux: (*Selection)(nil), modes: BeingRewritten},
	OpRest:         {name: "rest", operands: usesD | usesA | usesArgs | usesSymbol, theory: Bags, aux: (*Selection)(nil), modes: BeingRewritten},
	OpAmend:        {name: "amend", operands: usesD | usesA | usesArgs | usesSymbol, flow: mayCollapse, theory: Bags, k: kInteger, aux: (*Selection)(nil), modes: BeingRewritten},
	OpTestRest:     {name: "test-rest", operands: usesA | usesArgs | usesSymbol, flow: mayFail, theory: Bags, aux: (*Selection)(nil), modes: BeingRewritten},
	OpSubtract:     {name: "subtract", operands: usesD | usesA | usesB | usesSymbol, flow: mayFail, theory: Bags, k: kInteger, modes: BeingRewritten},
	OpSplit:        {name: "split", operands: usesD | usesE | usesS | usesA | mayUseB | usesSymbol, flow: mayFail, theory: Bags, aux: (*Portion)(nil), modes: BeingRewritten},
	OpDeal:         {name: "deal", operands: usesD | usesE | usesA | usesSymbol, flow: mayFail, theory: Bags, aux: Hands(nil), modes: BeingRewritten},
	OpTestPortion:  {name: "test-portion", operands: usesA | usesB, flow: mayFail, theory: Bags},
	OpFlatten:      {name: "flatten", operands: usesD | usesA, theory: Lists},
	OpLength:       {name: "length", operands: usesD | usesA, flow: pure, theory: Lists},
	OpFirst:        {name: "first", operands: usesD | usesE | usesArgs, flow: mayFail, theory: Lists},
	OpLast:         {name: "last", operands: usesD | usesE | usesArgs, flow: mayFail, theory: Lists},
	OpSkip:         {name: "skip", operands: usesD | usesA | usesArgs | usesSymbol, flow: mayFail, theory: Lists, modes: Vanishing | Backward},
	OpSpan:         {name: "span", operands: usesD | usesS | usesArgs | usesSymbol, flow: mayFail, theory: Lists, aux: (*Portion)(nil), modes: Backward | Collapsing},
	OpSlice:        {name: "slice", operands: usesD | usesArgs | usesSymbol, theory: Lists, modes: BeingRewritten},
	OpTestSlice:    {name: "test-slice", operands: usesArgs | usesSymbol, flow: mayFail, theory: Lists, aux: (*Selection)(nil), modes: BeingRewritten},
	OpTestGap:      {name: "test-gap", operands: usesA | usesB, flow: mayFail, theory: Lists, k: kInteger},
	OpPad:          {name: "pad", operands: usesD | usesS | usesA | mayUseB | usesSymbol, flow: mayFail, theory: Lists},
}

// String returns the name that listings give to op.
func (op Opcode) String() string { return descriptions[op].name }

// Theory returns the matcher that executes op.
func (op Opcode) Theory() Theory { return descriptions[op].theory }

// fallsThrough reports whether the next instruction can follow one of op.
func (op Opcode) fallsThrough() bool { return descriptions[op].flow < jumps }

// hasTarget reports whether an instruction of op can go to its target.
func (op Opcode) hasTarget() bool {
	flow := descriptions[op].flow
	return flow == mayFail || flow == mayCollapse || flow == jumps
}
