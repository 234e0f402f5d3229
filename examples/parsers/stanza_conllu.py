"""Stanza as a hornalign parser: stanza_conllu.py LANGUAGE [--raw]

Reads a sentence a line and writes CoNLL-U. --raw goes with hornalign's --tokenize.
"""

import argparse
import itertools
import sys

import stanza

arguments = argparse.ArgumentParser(description=__doc__)
arguments.add_argument("language")
arguments.add_argument("--raw", action="store_true")
options = arguments.parse_args()
sys.stdin.reconfigure(encoding="utf-8")
sys.stdout.reconfigure(encoding="utf-8")

if options.raw:
    # Stanza adds mwt by itself for a language that has multi-word tokens, and refuses it for any other.
    nlp = stanza.Pipeline(options.language, processors="tokenize,pos,lemma,depparse", tokenize_no_ssplit=True)
else:
    nlp = stanza.Pipeline(options.language, processors="tokenize,pos,lemma,depparse", tokenize_pretokenized=True)

while lines := [line.rstrip("\n") for line in itertools.islice(sys.stdin, 100)]:
    document = nlp("\n\n".join(lines) if options.raw else [line.split(" ") for line in lines])
    print("{:C}".format(document), end="\n\n", flush=True)
