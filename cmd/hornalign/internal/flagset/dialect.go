package flagset

import (
	"github.com/spf13/cobra"

	"github.com/hornalign/hornalign/cmd/hornalign/internal/cli"
)

// Dialect is the value of --dialect.
type Dialect string

// The dialects of Prolog.
const (
	OwnDialect Dialect = "hornalign"
	SWIDialect Dialect = "swi"
	ISODialect Dialect = "iso"
)

// Register adds --dialect to a command that writes Prolog.
func (d *Dialect) Register(cmd *cobra.Command) {
	cli.Choice(cmd, d, "dialect", "write for hornalign and SWI-Prolog, or nothing but ISO Prolog", OwnDialect, SWIDialect, ISODialect)
}
