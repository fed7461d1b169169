from examgen.authoring import Figure


def test_a_label_steps_aside_from_a_line():
    fig = Figure()
    fig.line((0, 0), (0, 20))
    fig.label("Load", (0, 5), "above")
    scene = fig.finish()
    assert scene.overlaps == ()
    assert abs(scene.labels[0].centre.real - scene.shapes[0].points[0].real) > 3  # half the word


def test_two_labels_for_one_spot_are_kept_apart():
    fig = Figure()
    for text in ("first", "second"):
        fig.label(text, (0, 0))
    first, second = fig.finish().labels
    assert abs(first.centre - second.centre) > 3


def test_axes_are_labelled_at_their_tips():
    fig = Figure()
    fig.axes((0, 0), {"$x$": "right", "$y$": "up"}, length=20)
    scene = fig.finish()
    x, y = (label.centre - scene.shapes[0].points[0] for label in scene.labels)
    assert (x.real > 20, abs(x.imag) < 1, abs(y.real) < 1, y.imag > 20) == (True,) * 4


def test_a_label_inside_a_shaded_body_is_reported():
    fig = Figure()
    fig.rectangle((0, 0), (60, 60), fill="grey")
    fig.label("lost", (30, 30))
    assert fig.finish().overlaps == ("lost",)
