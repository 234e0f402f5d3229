package guided_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/hornalign/hornalign/aligners/guided"
	"github.com/hornalign/hornalign/parsers"
)

func Example() {
	var inputs []parsers.Input
	for _, name := range []string{"../../examples/en-fr/en.conllu", "../../examples/en-fr/fr.conllu"} {
		file, err := os.Open(name)
		if err != nil {
			log.Panic(err)
		}
		defer file.Close()
		inputs = append(inputs, parsers.Input{Name: name, Reader: file})
	}
	corpus, err := parsers.ReadCorpus(inputs, parsers.Options{})
	if err != nil {
		log.Panic(err)
	}
	model, err := guided.Train(context.Background(), corpus, guided.DefaultOptions())
	if err != nil {
		log.Panic(err)
	}
	pair := corpus[0]
	alignment, err := model.Align(context.Background(), pair)
	if err != nil {
		log.Panic(err)
	}
	for _, link := range alignment.Links {
		fmt.Println(pair.Source.Words[link.Source], pair.Target.Words[link.Target])
	}
	fmt.Println(model.Rules().Rules[0])
	// Output:
	// The Le
	// new nouveau
	// government gouvernement
	// supports soutient
	// small petits
	// farmers agriculteurs
	// . .
	// alignment(S, T) :- governs(S, A), anchor(A, B), governs(T, B).
}
