//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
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

func TestInterruptRemovesTheProbes(t *testing.T) {
	dir, temp := t.TempDir(), t.TempDir()
	for name, text := range map[string]string{
		"go.mod": "module m\n",
		"m.go":   "package m\nfunc F(n int) int { return n }\n",
		// The test does what Ctrl-C would, to its whole process group.
		"m_test.go": "package m\nimport (\"syscall\"; \"testing\"; \"time\")\n" +
			"func TestF(*testing.T) { syscall.Kill(0, syscall.SIGINT); time.Sleep(time.Minute) }\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	facet := exec.CommandContext(t.Context(), "facet", "cover")
	facet.Dir, facet.SysProcAttr = dir, &syscall.SysProcAttr{Setpgid: true}
	facet.Env = append(facet.Environ(), "TMPDIR="+temp)
	if output, err := facet.CombinedOutput(); facet.ProcessState.ExitCode() != 130 {
		t.Errorf("ended with %v, want exit status 130\n%s", err, output)
	}
	if left, _ := filepath.Glob(filepath.Join(temp, "facet-*")); len(left) > 0 {
		t.Errorf("left %v", left)
	}
}
