package facet_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// TestTextbookMarksAreTrue runs the textbook programs under the Go toolchain: each
// unsafe assertion must be seen to fail, and each other one to hold and never fail.
func TestTextbookMarksAreTrue(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(casesDir, "textbook")
	build := t.TempDir()
	if err := os.CopyFS(build, os.DirFS("testdata/replay")); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(build, "programs.go"), instrument(readFolder(t, dir)), 0o666); err != nil {
		t.Fatal(err)
	}
	run := exec.CommandContext(t.Context(), "go", "run", "replay.go", "programs.go")
	run.Dir = build
	output, err := run.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	saw := func(at string, holds bool) bool {
		return strings.Contains("\n"+string(output), fmt.Sprintf("\n%s %t\n", at, holds))
	}
	for at, mark := range readMarks(t, dir) {
		failed := saw(at, false)
		if failed != (mark == "unsafe") || !failed && !saw(at, true) {
			t.Errorf("%s is marked %s, but: seen to hold %t, seen to fail %t", at, mark, saw(at, true), failed)
		}
	}
}

var (
	assertion    = regexp.MustCompile(`//facet:assert (.*) //`)
	functionName = regexp.MustCompile(`^func (\w+)`)
)

// instrument joins the files into one that testdata/replay can run.
func instrument(files map[string][]string) []byte {
	source := []byte("package main\n")
	var names []string
	for name, lines := range files {
		for i, line := range lines {
			if found := assertion.FindStringSubmatch(line); found != nil {
				line = fmt.Sprintf("observe(%q, %s)", place(name, i+1), found[1])
			} else if found := functionName.FindStringSubmatch(line); found != nil {
				names = append(names, found[1])
			} else if strings.HasPrefix(line, "\tfor ") {
				line += " tick()"
			} else if strings.HasPrefix(line, "package ") {
				continue
			}
			source = fmt.Appendln(source, line)
		}
	}
	slices.Sort(names)
	return fmt.Appendf(source, "var programs = []any{%s}\n", strings.Join(names, ", "))
}
