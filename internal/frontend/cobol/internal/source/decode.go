package source

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"

	"golang.org/x/text/encoding/charmap"

	"github.com/facet-analysis/facet/internal/textfile"
)

var codePages = map[string]*charmap.Charmap{
	"cp037": charmap.CodePage037, "cp1047": charmap.CodePage1047, "cp1140": charmap.CodePage1140,
}

// cardWidth is the length of a record in a file that has no line ends.
const cardWidth = 80

func readBytes(path string) ([]byte, error) {
	data, err := readLimited(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, pathErr.Err
	}
	return data, err
}

func readLimited(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	data, err := io.ReadAll(io.LimitReader(f, textfile.MaxSize+1))
	if len(data) > textfile.MaxSize {
		return nil, fmt.Errorf("larger than the limit of %d MiB", textfile.MaxSize>>20)
	}
	return data, err
}

// Lines decodes a file. EBCDIC becomes Latin-1, so that a character is still one byte.
func Lines(data []byte, encoding string) ([]string, error) {
	page := codePages[encoding]
	if page == nil && encoding != "ascii" && looksEBCDIC(data) {
		page = charmap.CodePage037
	}
	if page != nil {
		data = fromEBCDIC(data, page)
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, err
	}
	if cards := strings.TrimSuffix(text, "\n"); len(cards) > cardWidth && len(cards)%cardWidth == 0 && !strings.Contains(cards, "\n") {
		var lines []string
		for ; cards != ""; cards = cards[cardWidth:] {
			lines = append(lines, cards[:cardWidth])
		}
		if page != nil || detectFormat(lines, Fixed) == Fixed {
			return lines, nil
		}
	}
	return strings.Split(text, "\n"), nil
}

// looksEBCDIC goes by the spaces, which are at signs in ASCII.
func looksEBCDIC(data []byte) bool {
	high := 0
	for _, c := range data {
		high += int(c >> 7)
	}
	return bytes.Count(data, []byte{0x40}) > bytes.Count(data, []byte{' '}) && high > len(data)/50
}

func fromEBCDIC(data []byte, page *charmap.Charmap) []byte {
	const nextLine, currencySign = 0x85, 0xa4
	out := make([]byte, len(data))
	for i, c := range data {
		switch r := page.DecodeByte(c); {
		case r == nextLine:
			out[i] = '\n'
		case r > 0xff:
			out[i] = currencySign
		default:
			out[i] = byte(r)
		}
	}
	return out
}
