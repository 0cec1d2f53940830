use super::drivers;

mod stv0116;
mod stv2118b_stv2216;
mod stv2162;
mod stv224x;
