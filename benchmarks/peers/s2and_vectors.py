"""MiniLM vectors of a file of WhoIsWho papers, in place of the SPECTER vectors that s2and gets from a web service.

.venv-s2and/bin/python -m benchmarks.peers.s2and_vectors PAPERS.json OUT.npz
"""

import sys
from pathlib import Path

import numpy as np
import onnxruntime
from huggingface_hub import hf_hub_download
from tokenizers import Tokenizer

from benchmarks.peers import THREADS
from benchmarks.peers.s2and_input import read_json

MODEL, WEIGHTS = "Xenova/all-MiniLM-L6-v2", "onnx/model_quantized.onnx"
TOKENS = 128
BATCH = 16


def embed(texts: list[str]) -> np.ndarray:
    tokenizer = Tokenizer.from_file(hf_hub_download(MODEL, "tokenizer.json"))
    tokenizer.no_padding()
    tokenizer.enable_truncation(TOKENS)
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = THREADS
    model = onnxruntime.InferenceSession(hf_hub_download(MODEL, WEIGHTS), options)
    tokens = [tokenizer.encode(text).ids for text in texts]
    by_length = np.argsort([len(ids) for ids in tokens], kind="stable")
    sums = []
    for start in range(0, len(texts), BATCH):
        batch = [tokens[at] for at in by_length[start : start + BATCH]]
        ids = np.array([np.pad(row, (0, len(batch[-1]) - len(row))) for row in batch], np.int64)
        mask = np.sign(ids)
        states = model.run(None, {"input_ids": ids, "attention_mask": mask, "token_type_ids": 0 * ids})[0]
        sums.append(np.einsum("btd,bt->bd", states, mask.astype(np.float32)))
    vectors = np.concatenate(sums)[np.argsort(by_length)]
    return vectors / np.linalg.norm(vectors, axis=1, keepdims=True)


def main(source: str, out: str) -> None:
    papers = read_json(Path(source))
    texts = [f"{paper.get('title') or ''} {paper.get('abstract') or ''}" for paper in papers.values()]
    np.savez(out, ids=list(papers), vectors=embed(texts))


if __name__ == "__main__":
    main(*sys.argv[1:])
