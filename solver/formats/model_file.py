"""Writes the weights of a trained network. `solver.network.model` reads them."""

from pathlib import Path

from solver.base.errors import InputError
from solver.formats.file_faults import check_writable
from solver.formats.files import atomic_file, naming
from solver.network.model import Model

KINDS = {".npz": "Trained network"}


def check_model_path(path: Path) -> None:
    """Raise `InputError` if a model cannot be written there, to fail before a long training."""
    with naming(path):
        if path.suffix.lower() not in KINDS:
            raise InputError("End the name of the model with .npz.")
        check_writable(path)


def write_model(path: Path, model: Model) -> None:
    check_model_path(path)
    with naming(path), atomic_file(path) as file:
        model.save(file)
