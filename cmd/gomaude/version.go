package main

import (
	"runtime/debug"
	"strings"
)

// maudeVersion is the release of Maude whose language the program has.
const maudeVersion = "3.5.1"

// release returns the version that Go has recorded in the build: a tag, or else the date and the
// name of a commit. A build that knows neither is "devel".
func release() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		if number, ok := strings.CutPrefix(info.Main.Version, "v"); ok {
			return number
		}
	}
	return "devel"
}

func version() string { return release() + " (the language of Maude " + maudeVersion + ")" }
