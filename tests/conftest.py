import gc

YOUNG_OBJECTS = 20_000  # between two collections of garbage. Python's own 700 costs the tests 4% of their time


def pytest_collection_finish():
    gc.freeze()  # all that was imported stays to the end
    gc.set_threshold(YOUNG_OBJECTS)
