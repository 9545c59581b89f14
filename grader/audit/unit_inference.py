def inferred_unit_findings(worked, *, per_metre):
    return []
