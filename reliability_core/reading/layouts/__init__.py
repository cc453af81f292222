"""From columns with roles to rows of life data: one module for each way of laying a table out."""
