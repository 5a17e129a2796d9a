//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestInterruptKeepsTheOldOutput(t *testing.T) {
	dir := t.TempDir()
	output := filepath.Join(dir, "out.ext")
	if err := os.WriteFile(output, []byte("old"), 0o666); err != nil {
		t.Fatal(err)
	}
	facet := exec.CommandContext(t.Context(), "facet", "convert", "--output", output, "-")
	stdin, err := facet.StdinPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := facet.Start(); err != nil {
		t.Fatal(err)
	}
	// This is more than a pipe holds, so once it is written the command is at work.
	if _, err := stdin.Write([]byte(strings.Repeat("* comment\n", 200_000))); err != nil {
		t.Fatal(err)
	}
	if err := facet.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	if err := facet.Wait(); facet.ProcessState.ExitCode() != 130 {
		t.Errorf("ended with %v, want exit status 130", err)
	}
	files, _ := os.ReadDir(dir)
	if text, _ := os.ReadFile(output); string(text) != "old" || len(files) != 1 {
		t.Errorf("left %q in the output, and the files %v", text, files)
	}
}
