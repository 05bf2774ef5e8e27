"""Example submission: independent work with the standard library."""
import re
import sys
from collections import Counter

WORD = re.compile(r"[a-z']+")


def most_common(text, how_many=10):
    return Counter(WORD.findall(text.lower())).most_common(how_many)


if __name__ == "__main__":
    for rank, (word, uses) in enumerate(most_common(sys.stdin.read()), start=1):
        print(f"{rank:2}. {word} ({uses})")
