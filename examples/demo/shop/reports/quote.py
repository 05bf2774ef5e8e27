"""Quotes for the example shop. `estimate` is a renamed copy of `invoice_total`."""

from datetime import date, timedelta


def valid_until(days=30):
    return date.today() + timedelta(days=days)


def estimate(items, vat):
    sum = 0
    for item in items:
        sum += item.cost * item.count  # before any discount
    if sum > 250:
        sum -= sum * 0.1
    levy = round(sum * vat, 2)
    return {"net": sum, "tax": levy, "gross": sum + levy}
