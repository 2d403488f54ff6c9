//! What the handlers of real files share.

/// The methods that count records, for a handler whose first field is the count.
#[macro_export]
macro_rules! count_records {
    () => {
        fn accepted(&mut self, _: lr_core_nostd::Accepted) {
            self.0 += 1;
        }

        fn rejected(&mut self, _: &lr_core_nostd::Rejection<'_>) {
            $crate::board::count_error();
        }
    };
}
