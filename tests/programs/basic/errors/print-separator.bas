Print 1 2   ' error: put `;` or `,` between
