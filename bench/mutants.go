package main

// This file plants faults in packages and runs their tests, to see that no line which then goes out of range was proved.

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/facet-analysis/facet/internal/analysis"
	"github.com/facet-analysis/facet/internal/frontend/golang"
	"github.com/facet-analysis/facet/internal/ir"
)

func init() { benchmarks["mutants"] = benchMutants }

// mutantTally counts the faults of one package.
type mutantTally struct {
	ran        int
	outOfRange int // a test panicked on an index or a slice, in the package's own code
	wasProved  int // of those, the line was proved before the fault was planted
	unsound    int // and after
}

func benchMutants(args []string) error {
	flags := pflag.NewFlagSet("mutants [PACKAGE...]", pflag.ContinueOnError)
	count := flags.Int("faults", 30, "plant `N` faults that compile in each package")
	if err := flags.Parse(args); err != nil {
		return err
	}
	packages := flags.Args()
	if len(packages) == 0 {
		packages = []string{"encoding/ascii85", "encoding/base32", "encoding/csv", "encoding/pem", "text/tabwriter"}
	}
	dir, err := os.MkdirTemp("", "facet-mutants-")
	if err != nil {
		return err
	}
	fmt.Printf("%-22s %5s %13s %14s %13s\n", "package", "ran", "out of range", "proved before", "still proved")
	unsound := 0
	for _, path := range packages {
		var tally mutantTally
		if tally, err = tryMutants(context.Background(), dir, path, *count); err != nil {
			break
		}
		fmt.Printf("%-22s %5d %13d %14d %13d\n", path, tally.ran, tally.outOfRange, tally.wasProved, tally.unsound)
		unsound += tally.unsound
	}
	if unsound > 0 {
		err = errors.Join(err, fmt.Errorf("%d lines were proved, and went out of range", unsound))
	}
	return errors.Join(err, os.RemoveAll(dir))
}

func tryMutants(ctx context.Context, dir, path string, count int) (tally mutantTally, _ error) {
	original, err := sitesOf(ctx, path, nil)
	if err != nil {
		return tally, err
	}
	faults, err := offByOneFaults(original)
	if err != nil {
		return tally, err
	}
	for _, fault := range faults {
		if tally.ran == count {
			break
		}
		binary, err := fault.build(dir, path)
		if _, ok := errors.AsType[*exec.ExitError](err); ok {
			continue
		} else if err != nil {
			return tally, err
		}
		tally.ran++
		out, _ := fault.test(binary, "").CombinedOutput() // it is meant to fail
		at := outOfRangeAt(out)
		if !slices.ContainsFunc(original, func(s analysis.SiteResult) bool { return s.Site.Pos.File == at.File }) {
			continue
		}
		text, err := fault.mutated()
		if err != nil {
			return tally, err
		}
		sites, err := sitesOf(ctx, path, map[string][]byte{fault.file: text})
		if err != nil {
			return tally, err
		}
		if tally.outOfRange++; staysInRange(original, at) {
			tally.wasProved++
		}
		if staysInRange(sites, at) {
			tally.unsound++
			fmt.Printf("%s:%d: proved, and out of range with %q at byte %d of %s\n", at.File, at.Line, fault.text, fault.offset, fault.file)
		}
	}
	return tally, nil
}

// sitesOf includes the package's tests as callers, since they may call what is not exported.
func sitesOf(ctx context.Context, path string, overlay map[string][]byte) ([]analysis.SiteResult, error) {
	program, err := golang.Load(ctx, golang.Config{Tests: true, Overlay: overlay}, path)
	if err != nil {
		return nil, err
	}
	if len(program.Problems) > 0 {
		return nil, fmt.Errorf("%s: %s", path, program.Problems[0].Message)
	}
	result, err := analysis.Check(ctx, program, analysis.Options{})
	if err != nil {
		return nil, err
	}
	return slices.DeleteFunc(result.Sites, func(s analysis.SiteResult) bool {
		return s.Site.Kind != ir.IndexSite && s.Site.Kind != ir.SliceSite || strings.HasSuffix(s.Site.Pos.File, "_test.go")
	}), nil
}

// offByOneFaults returns the faults that move a bound by one, in the functions that have sites.
func offByOneFaults(sites []analysis.SiteResult) ([]plantedFault, error) {
	var files []string
	for _, s := range sites {
		files = append(files, s.Site.Pos.File)
	}
	faults, err := listFaults(slices.Compact(files))
	return slices.DeleteFunc(faults, func(f plantedFault) bool {
		return !strings.ContainsAny(f.text, "<>(") || !slices.ContainsFunc(sites, func(s analysis.SiteResult) bool {
			return s.Func.Span.Contains(ir.Pos{File: f.file, Line: int32(f.line), Column: 1})
		})
	}), err
}

// outOfRange finds the frame below the last call of panic, which is the first in time.
var outOfRange = regexp.MustCompile(`(?s)^.*?panic: runtime error: (?:index|slice bounds) out of range.*\npanic\(.*?\n.*?\n.*?\n\t(\S+):(\d+)`)

// outOfRangeAt returns the line at which a test went out of range, if one did.
func outOfRangeAt(output []byte) ir.Pos {
	match := outOfRange.FindSubmatch(output)
	if match == nil {
		return ir.Pos{}
	}
	line, _ := strconv.Atoi(string(match[2])) // they are digits
	return ir.Pos{File: string(match[1]), Line: int32(line)}
}

// staysInRange reports whether no site on a line is left open, as is so of a line with none.
func staysInRange(sites []analysis.SiteResult, at ir.Pos) bool {
	return !slices.ContainsFunc(sites, func(s analysis.SiteResult) bool {
		return s.Site.Pos.File == at.File && s.Site.Pos.Line == at.Line && s.Verdict != analysis.Proved && s.Verdict != analysis.Unreachable
	})
}
