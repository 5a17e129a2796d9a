package shapes

import (
	"fmt"
	"testing"
)

func TestAll(t *testing.T) {
	for name, f := range map[string]func(a, b int) int{
		"Branches": Branches, "Loops": Loops, "Labels": Labels, "Kinds": Kinds, "Iterates": Iterates, "Recurses": Recurses,
		"Panics": Panics, "Elements": Elements, "Carried": Carried, "Fields": Fields, "Literal": Literal, "Grows": Grows,
		"Correlated": Correlated, "Forgets": Forgets, "FallsOff": func(a, b int) int { FallsOff(a, b); return 0 },
	} {
		for n := range 16 {
			t.Run(fmt.Sprintf("%s,%d,%d", name, n/4, n%4), func(t *testing.T) {
				t.Parallel()
				done := make(chan int)
				go func() { done <- f(n/4, n%4) }()
				<-done
			})
		}
	}
}
