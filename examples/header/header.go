// Package header is an example for Facet, with one site of each verdict that
// is not safe. Two of them are bugs on purpose.
package header

// Version returns the first byte of a header, which must not be empty.
func Version(b []byte) byte {
	return b[0]
}

// Flags returns the third byte of a header, or 0 if it is too short.
func Flags(b []byte) byte {
	if len(b) < 2 {
		return 0
	}
	return b[2]
}

// Field returns the n bytes at off, or nil if they are not all there.
func Field(b []byte, off, n int) []byte {
	if off < 0 || n < 0 || off+n > len(b) {
		return nil
	}
	return b[off : off+n]
}

// Last returns the last of the n-byte words that fit in b.
func Last(b []byte, n int) []byte {
	if n <= 0 || n > len(b) {
		return nil
	}
	return b[(len(b)/n-1)*n:][:n]
}
