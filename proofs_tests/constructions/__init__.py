"""The definitions that lemmas speak of, beyond those of the statement. All are kernel terms."""
