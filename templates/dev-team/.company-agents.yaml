schema: company-agents/v1
company:
  budgets:
    - window: month
      usd: 50
