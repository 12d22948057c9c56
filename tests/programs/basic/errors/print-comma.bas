Print 1, 2   ' error: put `;` between
