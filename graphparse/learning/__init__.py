"""Linear models: feature templates, hashing, and the one learner that trains them all."""
