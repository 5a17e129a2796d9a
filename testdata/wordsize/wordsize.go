package wordsize

// At is safe only where an int can hold every uint32.
func At(s []byte, n uint32) byte {
	if i := int(n); i < len(s) {
		return s[i]
	}
	return 0
}
