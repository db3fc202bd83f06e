# yaml-language-server: $schema=../catalog.schema.json
# The demo's business: software for live entertainment. Load it with `platform-core catalog apply`.
# It builds on the modules that every Core has, and changes none of them.

modules:
  - { key: ticketing, name: Ticketing, type: addon, description: Sell and scan tickets. }

resources:
  - { key: crew_seats, name: Crew seats, type: limit, unit: seats }
  - { key: stages, name: Stages, type: limit, unit: stages }
  - { key: tickets_issued, name: Tickets issued, type: quota, resetPeriod: monthly, unit: tickets }

packages:
  - key: fringe
    name: Fringe
    description: The free tier. A box office for one person and a small room.
    isFallback: true # Every company that has no package gets it.
    moduleKeys: [ticketing]
    rules:
      - { resourceKey: crew_seats, value: 1 }
      - { resourceKey: stages, value: 1 }
      - { resourceKey: tickets_issued, value: 100 }

  - key: club
    name: Club
    description: One stage and a box office. Priced by the seat.
    priceMinor: 19
    currency: USD
    billingInterval: monthly
    regionPricing:
      - { region: GB, currency: GBP, priceMinor: 15 }
    prices:
      - { billingInterval: yearly, currency: USD, priceMinor: 190 }
      - { billingInterval: yearly, currency: GBP, priceMinor: 150, region: GB }
      - { billingInterval: monthly, currency: EUR, priceMinor: 18 }
      - { billingInterval: yearly, currency: EUR, priceMinor: 180 }
    trialDays: 14
    graceDays: 7
    moduleKeys: [basic, ticketing]
    rules:
      - { resourceKey: crew_seats, value: 1, perUnit: true }
      - { resourceKey: stages, value: 1 }
      - { resourceKey: tickets_issued, value: 2000 }

  - key: theatre
    name: Theatre
    description: Up to four stages, with venue management and the books. Priced by the seat.
    priceMinor: 39
    currency: USD
    billingInterval: monthly
    regionPricing:
      - { region: GB, currency: GBP, priceMinor: 31 }
    prices:
      - { billingInterval: yearly, currency: USD, priceMinor: 390 }
      - { billingInterval: yearly, currency: GBP, priceMinor: 310, region: GB }
      - { billingInterval: monthly, currency: EUR, priceMinor: 36 }
      - { billingInterval: yearly, currency: EUR, priceMinor: 360 }
    trialDays: 14
    graceDays: 7
    moduleKeys: [basic, ticketing, venue, finance]
    rules:
      - { resourceKey: crew_seats, value: 1, perUnit: true }
      - { resourceKey: stages, value: 4 }
      - { resourceKey: tickets_issued, value: 15000 }

  - key: arena
    name: Arena
    description: Any number of stages, with touring and the market. Priced by the seat.
    commercialType: premium
    priceMinor: 79
    currency: USD
    billingInterval: monthly
    regionPricing:
      - { region: GB, currency: GBP, priceMinor: 63 }
    prices:
      - { billingInterval: yearly, currency: USD, priceMinor: 790 }
      - { billingInterval: yearly, currency: GBP, priceMinor: 630, region: GB }
      - { billingInterval: monthly, currency: EUR, priceMinor: 73 }
      - { billingInterval: yearly, currency: EUR, priceMinor: 730 }
    trialDays: 14
    graceDays: 14
    moduleKeys: [basic, ticketing, venue, finance, market, touring]
    rules:
      - { resourceKey: crew_seats, value: 1, perUnit: true }
      - { resourceKey: stages, value: -1 }
      - { resourceKey: tickets_issued, value: 120000 }

addons:
  - key: ticket_pack
    name: Ticket pack
    description: 2,500 more tickets a month for each pack.
    priceMinor: 45
    currency: USD
    billingInterval: monthly
    moduleKeys: [ticketing]
    rules:
      - { resourceKey: tickets_issued, value: 2500, perUnit: true }
