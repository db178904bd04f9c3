/** Sells what `payments` accepts, and writes each sale in `journal`. */
exports.createTill = (payments, journal) => ({
  sell(item, cents) {
    if (!payments.charge(cents)) return 'declined';
    journal.add(item);
    return 'sold';
  },
});
