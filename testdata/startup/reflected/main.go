// Reflection finds a type, and so its methods, among a function's results.
package main

import "reflect"

var first, table []int

func init() { first = make([]int, 2) }

func init() { reflect.ValueOf(func() made { return 0 }).Call(nil)[0].Method(0).Call(nil) }

func init() { table = make([]int, 2) }

type made int

func (made) Read() {
	_ = first[1] // proved
	_ = table[1] // unsafe
}

func main() {}
