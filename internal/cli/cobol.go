package cli

import (
	"strings"

	"github.com/spf13/pflag"

	"github.com/facet-analysis/facet"
)

func init() { languageFlags = append(languageFlags, cobolFlags) }

func cobolFlags(flags *pflag.FlagSet, options *facet.Options) {
	cobol := &options.COBOL
	choice := func(name, usage string, choices []string, set func(string)) {
		flags.Func(name, usage+": "+alternatives(choices)+" (default "+choices[0]+")", func(text string) error {
			set(strings.TrimPrefix(text, "auto"))
			return checkChoice(text, choices)
		})
	}
	flags.StringArrayVarP(&cobol.Include, "include", "I", nil, "look for COBOL copybooks in `FOLDER`; may repeat")
	choice("source-format", "COBOL's `FORMAT`", []string{"auto", "fixed", "free"}, func(text string) { cobol.Format = text })
	choice("encoding", "COBOL's `ENCODING`", []string{"auto", "ascii", "cp037", "cp1047", "cp1140"}, func(text string) { cobol.Encoding = text })
	choice("subscript-base", "COBOL's first subscript `N`", []string{"1", "0"}, func(text string) { cobol.ZeroBased = text == "0" })
	flags.BoolVar(&cobol.IBMBinary, "ibm-binary", false, "cut COBOL's binary fields to their bytes, as IBM's TRUNC(BIN) does")
}
