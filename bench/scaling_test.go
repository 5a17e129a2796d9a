package main

import "testing"

func TestLargeShapesStayWithinBudget(t *testing.T) {
	for _, s := range shapes[:4] {
		t.Run(s.name, func(t *testing.T) {
			result, err := s.check(t.Context(), t.TempDir(), s.size)
			if err != nil {
				t.Fatal(err)
			}
			if open := openSites(result); len(result.Degraded) > 0 || open > 0 || len(result.Sites) == 0 {
				t.Errorf("%d of %d sites are open; degraded: %v", open, len(result.Sites), result.Degraded)
			}
		})
	}
}
