// Package textfile reads text as editors and shells save it: UTF-8 or UTF-16,
// with or without a byte-order mark, and with any kind of line end. It also makes
// such text safe to show.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// MaxSize is the most bytes that are read from one file.
const MaxSize = 64 << 20

// ReadFile returns the decoded text of a file. An error starts with the file's name.
func ReadFile(name string) (string, error) {
	f, err := os.Open(name)
	if err != nil {
		return "", named(name, err)
	}
	defer func() { _ = f.Close() }()
	return Read(name, f)
}

// Read returns the decoded text of r, which errors call by the given name.
func Read(name string, r io.Reader) (string, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxSize+1))
	if err != nil {
		return "", named(name, err)
	}
	if len(data) > MaxSize {
		return "", fmt.Errorf("%s: larger than the limit of %d MiB", name, MaxSize>>20)
	}
	text, err := Decode(data)
	if err != nil {
		return "", named(name, err)
	}
	return text, nil
}

func named(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("%s: %w", name, err)
}

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

// Decode returns data with no byte-order mark, and with "\n" for each line end.
// UTF-16 and UTF-32 become UTF-8. Other bytes are kept, since only the caller
// can know the code page of text that is not valid UTF-8.
func Decode(data []byte) (string, error) {
	if wide, unit := wideEncoding(data); wide != nil {
		if len(data)%unit != 0 {
			return "", fmt.Errorf("the UTF-%d text ends in the middle of a character", 8*unit)
		}
		var err error
		if data, err = wide.NewDecoder().Bytes(data); err != nil {
			return "", err
		}
	}
	text := strings.TrimLeft(string(data), "\ufeff")
	text = strings.TrimSuffix(text, "\x1a") // the end-of-file mark of DOS
	return lineEnds.Replace(text), nil
}

// wideEncoding returns the encoding of data and the bytes in its code unit, or
// nil for bytewise text. Unmarked UTF-16 is known by its first two characters being ASCII.
func wideEncoding(data []byte) (encoding.Encoding, int) {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	zerosAt := func(i int) bool {
		return len(data) >= 4 && data[i] == 0 && data[i+2] == 0 && data[1-i] != 0 && data[3-i] != 0
	}
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), 4
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), 4
	case starts("\xff\xfe") || zerosAt(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), 2
	case starts("\xfe\xff") || zerosAt(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), 2
	}
	return nil, 1
}
