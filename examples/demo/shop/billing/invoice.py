"""Invoices for the example shop."""


def invoice_total(lines, tax_rate):
    total = 0
    for line in lines:
        total += line.price * line.quantity
    if total > 100:
        total -= total * 0.05
    tax = round(total * tax_rate, 2)
    return {"net": total, "tax": tax, "gross": total + tax}


def describe(invoice):
    return f"Invoice {invoice.number} for {invoice.customer.name}"
