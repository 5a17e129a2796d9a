// Assembly calls a function by its name.
package main

var first, table []int

func init() { first = make([]int, 2) }

func init() { jump() }

func init() { table = make([]int, 2) }

func jump()

func landing() {
	_ = first[1] // proved
	_ = table[1] // unsafe
}

func main() {}
