mod device;
mod hdl;
mod model;
pub use device::*;
pub use hdl::*;
pub use model::*;
