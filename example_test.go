package facet_test

import (
	"context"
	"fmt"
	"log"
	"path/filepath"
	"regexp"

	"github.com/facet-analysis/facet"
)

func ExampleCheck() {
	result, err := facet.Check(context.Background(), facet.Options{}, "./examples/packet")
	if err != nil {
		log.Fatal(err)
	}
	for _, problem := range result.Problems {
		fmt.Println(problem)
	}
	for _, site := range result.Sites {
		if site.Verdict == facet.Fails {
			fmt.Printf("%s:%d: %s fails on %s\n", filepath.Base(site.File), site.Line, site.Kind, site.Call)
		}
	}
	// Output:
	// packet.go:41: index fails on Valid(nil)
}

func ExampleInvariants() {
	options := facet.Options{Func: regexp.MustCompile(`\.Escape$`)}
	result, err := facet.Invariants(context.Background(), options, facet.InvariantsOptions{}, "./examples/packet")
	if err != nil {
		log.Fatal(err)
	}
	for _, point := range result.Functions[0].Points {
		if point.Kind == facet.PointExit {
			for _, fact := range point.Facts {
				fmt.Println(fact)
			}
		}
	}
	// Unordered output:
	// len(data) <= len(result)
	// len(result) <= 2*len(data)
}

func ExampleContracts() {
	result, err := facet.Contracts(context.Background(), facet.Options{}, "./examples/reader")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("a Reader keeps %q\n", result.Types[0].Facts)
	fmt.Printf("Next needs %q\n", result.Functions[1].Precondition.Facts)
	// Output:
	// a Reader keeps ["off >= 0" "off <= len(buf)"]
	// Next needs ["r.off < len(r.buf)"]
}

func ExampleChains() {
	result, err := facet.Chains(context.Background(), facet.Options{}, facet.ChainsOptions{}, "./examples/carry")
	if err != nil {
		log.Fatal(err)
	}
	for _, chain := range result.Chains {
		fmt.Printf("line %d to line %d: %s\n", chain.Def.Line, chain.Use.Line, chain.Class)
	}
	// Output:
	// line 7 to line 8: indefinite
	// line 7 to line 9: apparent
}

func ExampleRequire() {
	wanted := facet.RequireOptions{Criterion: facet.AllPaths}
	result, err := facet.Require(context.Background(), facet.Options{}, wanted, "./examples/clamp")
	if err != nil {
		log.Fatal(err)
	}
	for _, requirement := range result.Requirements {
		fmt.Println(requirement.Path, requirement.Status)
	}
	// Unordered output:
	// [1 2 3 4 5] infeasible
	// [1 2 3 5] required
	// [1 3 4 5] required
	// [1 3 5] required
}

func ExampleSelect() {
	result, err := facet.Select(context.Background(), facet.Options{}, facet.CoverOptions{}, "./examples/clamp")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v cover %.1f%%\n", result.Tests, result.Percent)
	for _, requirement := range result.Requirements {
		if requirement.Status == facet.Uncovered {
			fmt.Println("add", requirement.Suggestion.Call)
		}
	}
	// Output:
	// [TestHigh TestLow] cover 87.5%
	// add Percent(0)
}

func ExampleSlice() {
	how := facet.SliceOptions{At: []facet.Position{{File: "main.go", Line: 15}}, Vars: []string{"s.plain"}}
	result, err := facet.Slice(context.Background(), facet.Options{}, how, "./examples/sums")
	if err != nil {
		log.Fatal(err)
	}
	for _, position := range result.Lines {
		fmt.Print(position.Line, " ")
	}
	// Output: 9 10 11 15
}
