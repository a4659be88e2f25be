"""The yearly round: from files to advice, for one stock or all, afresh or from last year's."""
