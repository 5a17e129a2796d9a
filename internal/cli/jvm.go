package cli

import (
	"path/filepath"

	"github.com/spf13/pflag"

	"github.com/facet-analysis/facet"
)

func init() {
	languageFlags = append(languageFlags, func(flags *pflag.FlagSet, options *facet.Options) {
		pathFlag(flags, &options.JVM.Classpath, "classpath", "Java: the `PATH` of jars and folders that the targets depend on")
		pathFlag(flags, &options.JVM.Sourcepath, "sourcepath", "Java: the `PATH` of folders that hold the targets' sources")
		flags.BoolVar(&options.JVM.ClosedWorld, "closed-world", false, "Java: assume that only the targets extend the targets")
	})
}

// pathFlag adds a flag whose value is a list of files, written as the system's PATH is. It may be repeated.
func pathFlag(flags *pflag.FlagSet, list *[]string, name, usage string) {
	flags.Func(name, usage, func(text string) error {
		*list = append(*list, filepath.SplitList(text)...)
		return nil
	})
}
