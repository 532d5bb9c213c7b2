package main

// The manual page and the shells' completions, written from the table of flags.

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
)

// manualPage returns gomaude(1), in troff.
func manualPage() string {
	escape := strings.NewReplacer(`\`, `\e`, "-", `\-`, "\n.", "\n\\&.", "\n'", "\n\\&'").Replace
	var page strings.Builder
	fmt.Fprintf(&page, `.TH GOMAUDE 1 "" "gomaude %s" "User Commands"
.SH NAME
gomaude \- run and check programs in Maude, the rewriting logic language
.SH SYNOPSIS
.B gomaude
.RI [ flags "] [" files ]
.br
.B gomaude check
.RI [ flags "] " files
.SH DESCRIPTION
.B gomaude
loads the files, and then reads modules and commands from standard input, in the language of Maude %s.
The command
.B help
lists the others, and
.B quit
leaves.
.SH OPTIONS
Any flag may be written with one dash or two.
`, release(), maudeVersion)
	for _, o := range options() {
		fmt.Fprintf(&page, ".TP\n.B %s\n%s.\n", escape(o.name), escape(o.help))
	}
	fmt.Fprintf(&page, `.SH CHECKING
.nf
%s.fi
.SH ENVIRONMENT
.TP
.B MAUDE_LIB
More folders in which the command
.B load
looks.
.TP
.B NO_COLOR
Turns colour off.
.SH EXIT STATUS
0, also after warnings; 1 after a warning under \fB\-\-strict\fR, or if output could not be written; 2 for a wrong flag.
.SH SEE ALSO
The whole manual is in the folder \fIdocs\fR, which a package installs in \fI/usr/share/doc/gomaude\fR.
`, escape(checkHelp()))
	return page.String()
}

func setCompletion(f *flags, shell string) error {
	switch shell {
	case "bash":
		f.document = bashCompletion
	case "zsh":
		f.document = zshCompletion
	case "fish":
		f.document = fishCompletion
	default:
		return errors.New("expected bash, zsh or fish")
	}
	return nil
}

// spellings returns what may be typed for o: its name up to the value, or with each value if they are few.
func (o option) spellings() (words []string) {
	name, what, takesValue := strings.Cut(o.name, "=")
	for _, value := range map[string][]string{"TIER": {"auto", "bytecode", "native"}, "SHELL": {"bash", "zsh", "fish"}}[what] {
		words = append(words, name+"="+value)
	}
	switch {
	case words != nil:
		return words
	case takesValue:
		return []string{name + "="}
	}
	return []string{name}
}

// flagWords returns the spellings of the program's flags, and of those of gomaude check.
func flagWords() (own, check string) {
	var words []string
	for _, o := range options() {
		if o.set != nil {
			words = append(words, o.spellings()...)
		}
	}
	listed := regexp.MustCompile(`(?m)^  --[\w-]+`).FindAllString(checkUsage, -1)
	return strings.Join(words, " "), strings.Join(strings.Fields(strings.Join(listed, "")), " ")
}

func bashCompletion() string {
	own, check := flagWords()
	return fmt.Sprintf(`_gomaude() {
  # Bash splits a word at =, so this takes it from the line, and gives back what follows the =.
  local line=${COMP_LINE:0:COMP_POINT} words='%s'
  local word=${line##*[[:space:]]}
  [[ ${COMP_WORDS[1]} != check || $COMP_CWORD == 1 ]] || words='%s'
  if [[ $word == -* ]]; then
    COMPREPLY=($(compgen -W "$words" -- "$word"))
    [[ ${COMPREPLY[*]} != *= ]] || compopt -o nospace 2>/dev/null
    [[ $word != *=* ]] || COMPREPLY=("${COMPREPLY[@]#*=}")
  elif [[ $COMP_CWORD == 1 && $word && check == "$word"* && -z $(compgen -f -- "$word") ]]; then
    COMPREPLY=(check)
  fi
}
complete -o default -F _gomaude gomaude
`, own, check)
}

func zshCompletion() string {
	own, check := flagWords()
	return fmt.Sprintf(`#compdef gomaude
local -a flags=(%s)
[[ $words[2] != check ]] || flags=(%s)
if [[ $PREFIX == -* ]]; then
  compadd -S '' -- ${(M)flags:#*=}
  compadd -- ${flags:#*=}
else
  (( CURRENT != 2 )) || compadd check
  _files
fi
`, own, check)
}

func fishCompletion() string {
	own, check := flagWords()
	const atFlag = `string match -q -- "-*" (commandline -ct)`
	return fmt.Sprintf(`complete -c gomaude -n __fish_is_first_arg -a check
complete -c gomaude -n '%[1]s; and not __fish_seen_subcommand_from check' -a '%[2]s'
complete -c gomaude -n '%[1]s; and __fish_seen_subcommand_from check' -a '%[3]s'
`, atFlag, own, check)
}
