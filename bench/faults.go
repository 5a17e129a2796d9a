package main

// This file plants faults in packages, and counts how many the selected tests still catch.

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/scanner"
	"go/token"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/spf13/pflag"

	"github.com/facet-analysis/facet"
)

func init() { benchmarks["faults"] = benchFaults }

// swaps has the fault for each operator.
var swaps = map[token.Token]string{
	token.LSS: "<=", token.LEQ: "<", token.GTR: ">=", token.GEQ: ">", token.EQL: "!=", token.NEQ: "==", token.ADD: "-", token.SUB: "+",
	token.LAND: "||", token.LOR: "&&", token.ADD_ASSIGN: "=", token.SUB_ASSIGN: "=", token.INC: "--", token.DEC: "++",
}

// plantedFault is a file with one operator changed, or one number raised by one.
type plantedFault struct {
	file               string
	line, offset, size int
	text               string
}

func benchFaults(args []string) error {
	flags := pflag.NewFlagSet("faults [PACKAGE...]", pflag.ContinueOnError)
	count := flags.Int("faults", 20, "plant `N` faults that compile in each package")
	if err := flags.Parse(args); err != nil {
		return err
	}
	packages := flags.Args()
	if len(packages) == 0 {
		packages = []string{"container/heap", "encoding/base32", "encoding/csv"}
	}
	dir, err := os.MkdirTemp("", "facet-faults-")
	if err != nil {
		return err
	}
	fmt.Printf("%-18s %7s %6s %6s %17s %17s\n", "package", "planted", "tests", "caught", "all-edges", "all-uses")
	for _, path := range packages {
		if err = plant(context.Background(), dir, path, *count); err != nil {
			break
		}
	}
	return errors.Join(err, os.RemoveAll(dir))
}

func plant(ctx context.Context, dir, path string, count int) error {
	var selections []facet.Selection
	var files []string
	for _, criterion := range []facet.Criterion{facet.AllEdges, facet.AllUses} {
		how := facet.CoverOptions{RequireOptions: facet.RequireOptions{Criterion: criterion}, TestFlags: []string{"-short"}}
		result, err := facet.Select(ctx, facet.Options{}, how, path)
		if err != nil {
			return err
		}
		if len(result.Problems) > 0 {
			return errors.New(result.Problems[0].String())
		}
		selections = append(selections, result.Selections[0])
		for _, f := range result.Functions {
			files = append(files, f.Position.File)
		}
	}
	slices.Sort(files)
	faults, err := listFaults(slices.Compact(files))
	if err != nil {
		return err
	}
	planted, caught := 0, [3]int{}
	for _, fault := range faults {
		if planted == count {
			break
		}
		binary, err := fault.build(dir, path)
		if _, ok := errors.AsType[*exec.ExitError](err); ok {
			continue
		} else if err != nil {
			return err
		}
		planted++
		for i, pattern := range []string{"", selections[0].Run, selections[1].Run} {
			run := fault.test(binary, pattern)
			if run.Run() == nil && i == 0 {
				break
			}
			if !run.ProcessState.Success() {
				caught[i]++
			}
		}
	}
	fmt.Printf("%-18s %7d %6d %6d %4d by %3d tests %4d by %3d tests\n",
		path, planted, selections[0].Of, caught[0], caught[1], len(selections[0].Tests), caught[2], len(selections[1].Tests))
	return nil
}

// listFaults returns all the faults of some files, in an order that is random and always the same.
func listFaults(files []string) (faults []plantedFault, _ error) {
	for _, name := range files {
		text, err := os.ReadFile(name)
		if err != nil {
			return nil, err
		}
		file := token.NewFileSet().AddFile(name, -1, len(text))
		var tokens scanner.Scanner
		tokens.Init(file, text, nil, 0)
		for pos, kind, literal := tokens.Scan(); kind != token.EOF; pos, kind, literal = tokens.Scan() {
			if swap := swaps[kind]; swap != "" {
				faults = append(faults, plantedFault{name, file.Line(pos), file.Offset(pos), len(kind.String()), swap})
			} else if kind == token.INT {
				faults = append(faults, plantedFault{name, file.Line(pos), file.Offset(pos), len(literal), "(" + literal + "+1)"})
			}
		}
	}
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(faults), func(i, j int) { faults[i], faults[j] = faults[j], faults[i] })
	return faults, nil
}

// build returns the package's test binary, with the fault in it.
func (f plantedFault) build(dir, path string) (string, error) {
	text, err := f.mutated()
	if err != nil {
		return "", err
	}
	source, overlay, binary := filepath.Join(dir, "fault.go"), filepath.Join(dir, "overlay.json"), filepath.Join(dir, "test")
	replace, err := json.Marshal(map[string]any{"Replace": map[string]string{f.file: source}})
	if err := errors.Join(err, os.WriteFile(source, text, 0o600), os.WriteFile(overlay, replace, 0o600)); err != nil {
		return "", err
	}
	return binary, exec.Command("go", "test", "-c", "-vet=off", "-ldflags=-w", "-overlay="+overlay, "-o", binary, path).Run()
}

// mutated returns the text of the file, with the fault in it.
func (f plantedFault) mutated() ([]byte, error) {
	text, err := os.ReadFile(f.file)
	if err != nil {
		return nil, err
	}
	return slices.Concat(text[:f.offset], []byte(f.text), text[f.offset+f.size:]), nil
}

// test returns the command that runs some tests of a binary. A fault may make a loop endless, or allocate without end.
func (f plantedFault) test(binary, pattern string) *exec.Cmd {
	run := exec.Command("sh", "-c", `ulimit -v 3000000; exec "$@"`, "sh", binary, "-test.short", "-test.timeout=3s", "-test.failfast", "-test.run="+pattern)
	run.Dir = filepath.Dir(f.file)
	return run
}
