"""What a trained model is: the protocol that it meets, its file, and the bundled ones."""
