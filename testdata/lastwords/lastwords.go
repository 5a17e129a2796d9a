// Package lastwords is another package for the marked cases to call.
package lastwords

// Say runs unknown code only on its way to a panic.
func Say(dying bool, words func()) {
	if dying {
		words()
		panic("gone")
	}
}

// OfZero calls a method without being handed a value.
func OfZero[T interface{ Read() int }]() int {
	var zero T
	return zero.Read()
}
