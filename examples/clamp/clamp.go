// Package clamp is an example for "facet cover" and "facet select".
package clamp

// Percent returns the number from 0 to 100 that is nearest to n.
func Percent(n int) int {
	p := n
	if n < 0 {
		p = 0
	}
	if n > 100 {
		p = 100
	}
	return p
}
