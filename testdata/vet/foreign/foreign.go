package foreign

// static int twice(int n) { return 2*n; }
import "C"

func Pick(s []int) int {
	if len(s) == 0 {
		return 0
	}
	first := s[0]
	return first + s[C.twice(1)] // want "index"
}
