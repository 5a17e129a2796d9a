// The branch that panics comes after the store in the code, and goes round it.
package main

var (
	first, table []int
	ready        bool
)

func init() { first = make([]int, 2) }

func init() {
	if ready {
		table = make([]int, 2)
	} else {
		usage()
		panic("not ready")
	}
}

func usage() {
	_ = first[1] // proved
	_ = table[1] // unsafe
}

func main() {}
