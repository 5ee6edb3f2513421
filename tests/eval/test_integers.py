import pytest

torch = pytest.importorskip("torch")


def test_a_linear_layer_and_its_gradients_equal_those_in_floats_to_within_rounding(monkeypatch):
    from eval.bundle import integers

    if integers.DEPTH != 4 or torch.cuda.is_available():
        pytest.skip("the products are not done in bytes here")
    monkeypatch.setattr(integers, "SMALLEST", 32)
    torch.manual_seed(0)
    layer, inputs, pull = torch.nn.Linear(64, 128), torch.randn(3, 20, 64), torch.randn(3, 20, 128)
    inputs[..., 5] *= 20
    inputs.requires_grad_()

    def run():
        outputs = layer(inputs)
        return outputs, *torch.autograd.grad(outputs, (inputs, layer.weight, layer.bias), pull)

    exact = run()
    with integers.integer_products():
        rounded = run()
    assert not torch.equal(exact[0], rounded[0])
    for found, expected in zip(rounded, exact, strict=True):
        assert (found - expected).norm() < 0.04 * expected.norm()
