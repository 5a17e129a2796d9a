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

// Parity is safe, since a square leaves 0 or 1 when divided by 4. That fact is not linear.
func Parity(b []byte) string {
	if len(b) == 0 {
		return ""
	}
	return [2]string{"even", "odd"}[b[0]*b[0]%4]
}
