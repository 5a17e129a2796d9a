package cli

import (
	"strings"
	"testing"
)

func TestStatusLineIsOnlyOnATerminalAndIsErased(t *testing.T) {
	for live, want := range map[bool]string{
		false: "message\n",
		true:  "facet: 1 of 9 functions analysed" + eraseLine + "message\nfacet: loading" + eraseLine,
	} {
		var out strings.Builder
		c := &console{out: &out, live: live}
		c.progress(1, 9)
		c.print("message\n")
		c.showStatus("loading")
		c.close()
		c.print("too late\n")
		if out.String() != want {
			t.Errorf("on a terminal %t: got %q, want %q", live, out.String(), want)
		}
	}
}
