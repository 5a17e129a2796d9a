// Package carry is an example for "facet chains".
package carry

// Neighbours numbers the inner elements of a, and adds up those on either side of each.
func Neighbours(a []int) (sum int) {
	for i := 1; i < len(a)-1; i++ {
		a[i] = i
		sum += a[i-1]
		sum += a[i+1]
	}
	return sum
}
