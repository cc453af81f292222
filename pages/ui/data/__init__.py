"""The parts of the Data page. Every page needs `work`, so this imports none of the rest."""
