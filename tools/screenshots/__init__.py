"""Renews the pictures in docs/pictures: python -m tools.screenshots [NAME ...]"""
