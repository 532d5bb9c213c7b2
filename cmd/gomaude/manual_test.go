package main

import (
	"os/exec"
	"strings"
	"testing"
)

func TestManualPageHasEveryFlag(t *testing.T) {
	page, _, status := gomaude("", "--manual")
	page = strings.ReplaceAll(page, `\-`, "-")
	for _, o := range options() {
		if status != 0 || !strings.Contains(page, ".B "+o.name+"\n"+o.help) {
			t.Errorf("status %d, and the page lacks %s", status, o.name)
		}
	}
	if !strings.Contains(page, "--property") {
		t.Error("the page lacks gomaude check")
	}
}

func TestBashCompletion(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip("there is no bash")
	}
	script, _, _ := gomaude("", "--completion=bash")
	const ask = `COMP_LINE=$0 COMP_POINT=${#0} COMP_WORDS=($0); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _gomaude; echo "${COMPREPLY[*]}"`
	for line, want := range map[string]string{
		"gomaude --ti":         "--timeout= --tier=auto --tier=bytecode --tier=native",
		"gomaude --tier=n":     "native",
		"gomaude a -no-b":      "-no-banner",
		"gomaude che":          "", // check.go is here
		"gomaude check --prop": "--property",
		"gomaude --prop":       "",
	} {
		got, err := exec.Command("bash", "-c", script+ask, line).CombinedOutput()
		if err != nil || strings.TrimSpace(string(got)) != want {
			t.Errorf("%s: got %q, %v, want %q", line, got, err, want)
		}
	}
}

func TestOtherShellsAcceptTheirCompletions(t *testing.T) {
	for _, shell := range []string{"zsh", "fish"} {
		script, _, status := gomaude("", "--completion="+shell)
		if status != 0 || !strings.Contains(script, "--tier=native") || !strings.Contains(script, "--property") {
			t.Errorf("%s: status %d:\n%s", shell, status, script)
		}
		if _, err := exec.LookPath(shell); err != nil {
			continue
		}
		if out, err := exec.Command(shell, "-n", "-c", script).CombinedOutput(); err != nil {
			t.Errorf("%s: %v: %s", shell, err, out)
		}
	}
}
