"""The paper's four further problems, each as a picture that changes as a search goes on."""
