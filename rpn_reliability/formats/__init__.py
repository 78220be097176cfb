"""Listings, scans and card files, to and from programs."""
