// Facet proves that subscripts stay in range, and prints the linear facts of
// programs. Run "facet --help" for its commands.
package main

import (
	"os"

	"github.com/facet-analysis/facet/internal/cli"
)

func main() { os.Exit(cli.Main(os.Args[1:])) }
