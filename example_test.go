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
		if !site.Verdict.Safe() {
			fmt.Printf("%s:%d: %s %s\n", filepath.Base(site.File), site.Line, site.Kind, site.Verdict)
		}
	}
	// Output:
	// packet.go:41: index fails
}

func ExampleInvariants() {
	options := facet.Options{Func: regexp.MustCompile(`\.Escape$`)}
	result, err := facet.Invariants(context.Background(), options, facet.Where{}, "./examples/packet")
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
