"""Video graphs: a log of observed recommendations, filtered, completed by ALS, and ranked."""
