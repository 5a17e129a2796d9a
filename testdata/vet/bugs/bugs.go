// Package bugs is checked with no flags.
package bugs

func Second(s []int) int {
	if len(s) > 0 {
		return s[1] // want "index fails"
	}
	return 0
}

func First(s []int) int { return s[0] }

func Third(s []int) int {
	if len(s) > 0 {
		return s[2] //facet:ignore the tests want one that is hidden
	}
	return 0
}
