package twins

func Decimal(v uint64) (b [20]byte) {
	i := 19
	for ; v >= 10; v /= 10 {
		b[i] = byte(v % 10) // proved
		i--
	}
	b[i] = byte(v) // proved
	return b
}

func DecimalOneShort(v uint64) (b [19]byte) {
	i := 18
	for ; v >= 10; v /= 10 {
		b[i] = byte(v % 10) // proved
		i--
	}
	b[i] = byte(v) // unsafe
	return b
}

func Varint(x uint32) (b [5]byte) {
	n := 0
	for v := uint64(x); v != 0; v >>= 7 {
		b[n] = byte(v) // proved
		n++
	}
	return b
}

func VarintOfWiderValue(x uint64) (b [5]byte) {
	n := 0
	for v := x; v != 0; v >>= 7 {
		b[n] = byte(v) // unsafe
		n++
	}
	return b
}

func SignedDigits(v int8) (b [3]int8) {
	for n := 0; v != 0; n++ {
		b[n] = v % 10 // proved
		v /= 10
	}
	return b
}

// SignedShifts never takes -1 to 0.
func SignedShifts(v int8) (b [3]int8) {
	for n := 0; v != 0; n++ {
		b[n] = v & 15 // unsafe
		v >>= 4
	}
	return b
}

func DigitsRestarted(v uint8, again func() bool) (b [3]byte) {
	for n := 0; v != 0; {
		b[n] = v % 10 // unsafe
		if n++; again() {
			v = 200
			continue
		}
		v /= 10
	}
	return b
}

func DigitsInTwoBases(v uint8, binary bool) (b [3]byte) {
	for n := 0; v != 0; {
		b[n] = v // unsafe
		if n++; binary {
			v /= 2
			continue
		}
		v /= 10
	}
	return b
}

func WideRune(r rune) byte {
	if r < 0x80 {
		return 0
	}
	return string(r)[1] // proved
}

func LastNarrowRune(r rune) byte {
	if r < 0x7f {
		return 0
	}
	return string(r)[1] // unsafe
}
