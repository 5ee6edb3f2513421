import pytest

torch = pytest.importorskip("torch")


def test_a_linear_layer_and_its_gradients_equal_those_in_floats_to_within_rounding(monkeypatch):
    from eval.bundle import integers

    if not getattr(torch.cpu, "_is_vnni_supported", bool)():
        pytest.skip("the processor has no VNNI")
    monkeypatch.setattr(integers, "SMALLEST", 32)
    torch.manual_seed(0)
    layer, inputs, pull = torch.nn.Linear(64, 32), torch.randn(3, 20, 64), torch.randn(3, 20, 32)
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
        assert (found - expected).norm() < 0.03 * expected.norm()
