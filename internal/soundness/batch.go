package soundness

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/gob"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/facet-analysis/facet/internal/soundness/probe"
)

//go:embed probe/probe.go
var probeSource string

const mainSource = `package main

import (
	"os"
	"real/probe"
)

var entries = map[string]probe.Entry{}

func main() {
	if err := probe.Main(entries, os.Stdin, os.Stdout); err != nil {
		panic(err)
	}
}
`

// Batch is a set of programs and what they did when the Go toolchain compiled and ran them.
type Batch struct {
	dir      string             // holds the programs as they are, for Facet
	programs map[string]*parsed // by file name
	Plan
	probes
	inputs []input
	log    probe.Log // has a Trace for each input
}

// Plan says how to run programs.
type Plan struct {
	Inputs int // calls of each exported function
	// Bare leaves out the probes and lets the compiler optimise. The programs must
	// end by themselves, and the batch is of no use to Trial.Invariants.
	Bare bool
}

// Run compiles programs in the empty folder dir, and calls their exported functions.
func Run(ctx context.Context, dir string, programs []Program, plan Plan) (*Batch, error) {
	b := &Batch{Plan: plan, dir: filepath.Join(dir, "plain"), programs: map[string]*parsed{}}
	files := map[string]string{
		"plain/go.mod": "module p\n\ngo 1.24\n", "real/go.mod": "module real\n\ngo 1.24\n",
		"real/main.go": mainSource, "real/probe/probe.go": probeSource,
	}
	for _, program := range programs {
		p, err := program.parse()
		if err != nil {
			return nil, err
		}
		b.programs[p.fileName()] = p
		b.inputs = append(b.inputs, p.inputs(plan.Inputs)...)
		files["plain/"+p.fileName()], files["real/"+p.fileName()] = p.Source, b.instrument(p, plan.Bare)
	}
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			return nil, err
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			return nil, err
		}
	}
	var err error
	b.log, err = b.execute(ctx, b.inputs)
	return b, err
}

func (b *Batch) execute(ctx context.Context, inputs []input) (log probe.Log, _ error) {
	dir := filepath.Join(filepath.Dir(b.dir), "real")
	calls := make([]probe.Call, len(inputs))
	for i, in := range inputs {
		calls[i] = in.Call
	}
	var stdin, stdout, stderr bytes.Buffer
	if err := gob.NewEncoder(&stdin).Encode(calls); err != nil {
		return log, err
	}
	flags := "-gcflags=-N -l" // optimising the probes would take longer than all the runs
	if b.Bare {
		flags = "-gcflags="
	}
	cmd := exec.CommandContext(ctx, "go", "run", flags, ".")
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOWORK=off")
	cmd.Stdin, cmd.Stdout, cmd.Stderr = &stdin, &stdout, &stderr
	if err := cmd.Run(); err != nil {
		return log, fmt.Errorf("running the instrumented programs in %s: %w\n%.4000s", dir, err, &stderr)
	}
	err := gob.NewDecoder(&stdout).Decode(&log)
	return log, err
}
