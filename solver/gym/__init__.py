"""Importing this package registers the tour and the tile world as environments of Gymnasium."""

try:
    import gymnasium
except ModuleNotFoundError as error:
    if error.name != "gymnasium":
        raise
    raise ModuleNotFoundError(
        "solver.gym needs Gymnasium. Install QTSP with its extra, as qtsp[gym], or run: "
        "pip install gymnasium",
        name=error.name,
    ) from None

gymnasium.register("qtsp/Tour-v0", "solver.gym.tour:TourEnv")
gymnasium.register("qtsp/TileWorld-v0", "solver.gym.tile_world:TileWorldEnv")
