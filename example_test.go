package hornalign_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"github.com/hornalign/hornalign"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// From two CoNLL-U files to links with reasons.
func Example() {
	ctx := context.Background()
	corpus, err := hornalign.ReadCorpus(ctx, "examples/en-fr/en.conllu", "examples/en-fr/fr.conllu")
	check(err)
	model, err := hornalign.Train(ctx, "guided", corpus, hornalign.Options{})
	check(err)
	explanation, err := model.Explain(ctx, corpus[3])
	check(err)
	for _, link := range explanation.Findings() {
		fmt.Println(link)
	}
	// Output:
	// 0-0 The – Le: The words and their position
	//     alignment(S, T) :- det(A, S), anchor(A, B), governs(B, T).
	// 1-1 report – rapport: The words alone
	// 2-2 was – a: The words alone
	// 2-3 was – été: The words alone
	// 3-4 written – écrit: The words alone
	// 4-5 by – par: The words alone
	// 5-6 the – le: The words and their position
	//     alignment(S, T) :- det(A, S), anchor(A, B), governs(B, T).
	// 6-7 committee – comité: The words alone
	// 7-8 . – .: The words alone
}

// A method is chosen by its name, and so are its own settings.
func ExampleTrain() {
	ctx := context.Background()
	corpus, err := hornalign.ReadCorpus(ctx, "examples/en-fr/en.conllu", "examples/en-fr/fr.conllu")
	check(err)
	model, err := hornalign.Train(ctx, "hmm", corpus, hornalign.Options{Settings: map[string]string{"decoding": "viterbi"}})
	check(err)
	alignment, err := model.Align(ctx, corpus[0])
	check(err)
	fmt.Println(alignment.Links)

	_, err = hornalign.Train(ctx, "hmm", corpus, hornalign.Options{Settings: map[string]string{"decoding": "greedy"}})
	fmt.Println(err)
	// Output:
	// 0-0 1-1 2-2 3-3 4-5 5-6 6-7
	// decoding: choose from posterior, max-posterior, viterbi
}

// A saved model knows how its text was prepared, so it takes raw text.
func ExampleModel_Prepare() {
	ctx := context.Background()
	reader := hornalign.Reader{Preparation: hornalign.Preparation{Tokenize: true}}
	corpus, err := reader.Corpus(ctx, "examples/en-fr/en.conllu", "examples/en-fr/fr.conllu")
	check(err)
	model, err := hornalign.Train(ctx, "guided", corpus, hornalign.Options{})
	check(err)
	model.Preparation = reader.Preparation
	var file bytes.Buffer
	check(model.Save(&file))

	loaded, err := hornalign.Load(&file)
	check(err)
	pair, err := loaded.Prepare(ctx, "The minister, again!", "La ministre, encore!")
	check(err)
	alignment, err := loaded.Align(ctx, pair)
	check(err)
	fmt.Println(pair.Target.Words, alignment.Links)
	// Output:
	// [La ministre , encore !] 0-0 1-1 2-2 3-3 4-4
}
