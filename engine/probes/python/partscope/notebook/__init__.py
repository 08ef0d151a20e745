"""Records a block of code in a Spark session that is already running."""
