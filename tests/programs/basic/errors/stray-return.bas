Return   ' error: there is no Sub to return from
