// Bench measures Facet beside its peers, and checks that their results agree.
//
//	go run ./bench [BENCHMARK] [flags]
//
// The default benchmark is polyhedra. Each lists its flags with --help.
package main

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

var benchmarks = map[string]func(args []string) error{
	"polyhedra": benchPolyhedra,
}

func main() {
	if err := run(os.Args[1:]); err != nil && !errors.Is(err, pflag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	name := "polyhedra"
	if len(args) > 0 && !strings.HasPrefix(args[0], "-") {
		name, args = args[0], args[1:]
	}
	benchmark, ok := benchmarks[name]
	if !ok {
		return fmt.Errorf("unknown benchmark %q; choose from %s", name, strings.Join(slices.Sorted(maps.Keys(benchmarks)), ", "))
	}
	return benchmark(args)
}
