// Package packet reads a small binary format. It is an example for Facet, and
// has one bug on purpose.
package packet

// Fields splits data into fields, each of which follows a byte that gives its length.
func Fields(data []byte) (fields [][]byte) {
	for i := 0; i < len(data); {
		n := int(data[i])
		i++
		if n > len(data)-i {
			break
		}
		fields = append(fields, data[i:i+n])
		i += n
	}
	return fields
}

// Escape puts a backslash before each zero byte and each backslash.
func Escape(data []byte) []byte {
	out := make([]byte, 2*len(data))
	w := 0
	for r := 0; r < len(data); r++ {
		if data[r] == 0 || data[r] == '\\' {
			out[w] = '\\'
			w++
		}
		out[w] = data[r]
		w++
	}
	return out[:w]
}

// Valid reports whether the last byte of data is the sum of the others.
func Valid(data []byte) bool {
	var sum byte
	i := 0
	for ; i < len(data); i++ {
		sum += data[i]
	}
	return data[i] == sum
}
