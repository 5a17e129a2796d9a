package main

import (
	"maps"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	listedCommand = regexp.MustCompile(`(?m)^  ([a-z]+) +[A-Z]`)
	listedFlag    = regexp.MustCompile(`(?m)^  (?:-\w,|   ) (--[a-z-]+)`)
	// shownCall is a call of the command, up to a pipe, a comment, the flags for go test, or the gap before a remark.
	shownCall = regexp.MustCompile(`(?m)^(?:\w+=\S+ )* *facet ([a-z]+ .*?)(?:  | \| | # | -- |$)`)
)

func help(t *testing.T, args ...string) string {
	t.Helper()
	output, err := exec.CommandContext(t.Context(), "facet", append(args, "--help")...).CombinedOutput()
	if err != nil {
		t.Errorf("facet %s: %v\n%s", strings.Join(args, " "), err, output)
	}
	return string(output)
}

// acceptCalls checks that the calls in a text have real commands, flags and values, and counts them.
// With --help the command parses them all, and does no work.
func acceptCalls(t *testing.T, text string) int {
	t.Helper()
	calls := shownCall.FindAllStringSubmatch(text, -1)
	for _, call := range calls {
		help(t, strings.Fields(strings.ReplaceAll(call[1], "'", ""))...)
	}
	return len(calls)
}

func TestEachCommandIsExplained(t *testing.T) {
	pages := manual(t)
	all := strings.Join(slices.Collect(maps.Values(pages)), "\n")
	commands := listedCommand.FindAllStringSubmatch(help(t), -1)
	if len(commands) == 0 {
		t.Fatal("the help lists no command")
	}
	for _, listed := range commands {
		name := listed[1]
		if !strings.Contains(pages["docs/commands.md"], "| [`"+name+"`](") {
			t.Errorf("docs/commands.md does not list %s", name)
		}
		text := help(t, name)
		if _, examples, _ := strings.Cut(text, "\nExamples:\n"); acceptCalls(t, examples) == 0 {
			t.Errorf("the help of %s has no example", name)
		}
		flags := listedFlag.FindAllStringSubmatch(text, -1)
		if len(flags) == 0 {
			t.Errorf("the help of %s lists no flag", name)
		}
		for _, flag := range flags {
			if !regexp.MustCompile(flag[1] + `[^a-z-]`).MatchString(all) {
				t.Errorf("no page has the flag %s of %s", flag[1], name)
			}
		}
	}
}

// TestShellBlocks covers the calls that the manual shows on files that are not here.
func TestShellBlocks(t *testing.T) {
	calls := 0
	for _, text := range manual(t) {
		for _, block := range fenced.FindAllStringSubmatch(text, -1) {
			if block[1] == "sh" {
				calls += acceptCalls(t, block[2])
			}
		}
	}
	if calls == 0 {
		t.Error("found no call")
	}
}
