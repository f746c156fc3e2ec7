/* The STM32F401 registers that the port uses, under the names of ST's register description.
 * tests/stm32f4/test_registers.py checks every line against that description. */
#ifndef UNICYCLE_STM32F4_REGISTERS_H
#define UNICYCLE_STM32F4_REGISTERS_H

#include "bits.h"

typedef struct rcc_registers {
    reg32 CR, PLLCFGR, CFGR;
    reg32 reserved0[9];
    reg32 AHB1ENR;
    reg32 reserved1[3];
    reg32 APB1ENR, APB2ENR;
    reg32 reserved2[11];
    reg32 CSR;
} rcc_registers;
#define RCC ((rcc_registers *)0x40023800U)
#define RCC_CR_HSION BIT(0)
#define RCC_CR_PLLON BIT(24)
#define RCC_CR_PLLRDY BIT(25)
#define RCC_PLLCFGR_PLLM BITS(0, 6)
#define RCC_PLLCFGR_PLLN BITS(6, 9)
#define RCC_PLLCFGR_PLLP BITS(16, 2)
#define RCC_PLLCFGR_PLLSRC BIT(22)
#define RCC_PLLCFGR_PLLQ BITS(24, 4)
#define RCC_CFGR_SW BITS(0, 2)
#define RCC_CFGR_SWS BITS(2, 2)
#define RCC_CFGR_PPRE1 BITS(10, 3)
#define RCC_AHB1ENR_GPIOAEN BIT(0)
#define RCC_AHB1ENR_GPIOBEN BIT(1)
#define RCC_AHB1ENR_GPIOCEN BIT(2)
#define RCC_AHB1ENR_DMA1EN BIT(21)
#define RCC_AHB1ENR_DMA2EN BIT(22)
#define RCC_APB1ENR_TIM2EN BIT(0)
#define RCC_APB1ENR_TIM3EN BIT(1)
#define RCC_APB1ENR_TIM4EN BIT(2)
#define RCC_APB1ENR_TIM5EN BIT(3)
#define RCC_APB1ENR_USART2EN BIT(17)
#define RCC_APB1ENR_I2C1EN BIT(21)
#define RCC_APB1ENR_PWREN BIT(28)
#define RCC_APB2ENR_USART1EN BIT(4)
#define RCC_APB2ENR_USART6EN BIT(5)
#define RCC_APB2ENR_ADC1EN BIT(8)
#define RCC_CSR_RMVF BIT(24)
#define RCC_CSR_WDGRSTF BIT(29)

typedef struct pwr_registers {
    reg32 CR, CSR;
} pwr_registers;
#define PWR ((pwr_registers *)0x40007000U)
#define PWR_CR_PVDE BIT(4)
#define PWR_CR_PLS BITS(5, 3)
#define PWR_CR_VOS BITS(14, 2)
#define PWR_CSR_PVDO BIT(2)

typedef struct flash_registers {
    reg32 ACR, KEYR, OPTKEYR, SR, CR;
} flash_registers;
#define FLASH ((flash_registers *)0x40023C00U)
#define FLASH_ACR_LATENCY BITS(0, 3)
#define FLASH_ACR_PRFTEN BIT(8)
#define FLASH_ACR_ICEN BIT(9)
#define FLASH_ACR_DCEN BIT(10)
#define FLASH_ACR_DCRST BIT(12)
#define FLASH_SR_OPERR BIT(1)
#define FLASH_SR_WRPERR BIT(4)
#define FLASH_SR_PGAERR BIT(5)
#define FLASH_SR_PGPERR BIT(6)
#define FLASH_SR_PGSERR BIT(7)
#define FLASH_SR_BSY BIT(16)
#define FLASH_CR_PG BIT(0)
#define FLASH_CR_SER BIT(1)
#define FLASH_CR_SNB BITS(3, 4)
#define FLASH_CR_PSIZE BITS(8, 2)
#define FLASH_CR_STRT BIT(16)
#define FLASH_CR_LOCK BIT(31)

typedef struct iwdg_registers {
    reg32 KR, PR, RLR, SR;
} iwdg_registers;
#define IWDG ((iwdg_registers *)0x40003000U)
#define IWDG_RLR_RL BITS(0, 12)
#define IWDG_SR_PVU BIT(0)
#define IWDG_SR_RVU BIT(1)

typedef struct gpio_registers {
    reg32 MODER, OTYPER, OSPEEDR, PUPDR, IDR, ODR, BSRR, LCKR, AFRL, AFRH;
} gpio_registers;
#define GPIOA ((gpio_registers *)0x40020000U)
#define GPIOB ((gpio_registers *)0x40020400U)
#define GPIOC ((gpio_registers *)0x40020800U)
#define GPIO_MODER_MODER0 BITS(0, 2)
#define GPIO_OTYPER_OT0 BIT(0)
#define GPIO_PUPDR_PUPDR0 BITS(0, 2)
#define GPIO_IDR_IDR0 BIT(0)
#define GPIO_BSRR_BS0 BIT(0)
#define GPIO_BSRR_BR0 BIT(16)
#define GPIO_AFRL_AFRL0 BITS(0, 4)

typedef struct tim_registers {
    reg32 CR1, CR2, SMCR, DIER, SR, EGR, CCMR1, CCMR2, CCER, CNT, PSC, ARR;
    reg32 reserved0[1];
    reg32 CCR1, CCR2, CCR3;
} tim_registers;
#define TIM2 ((tim_registers *)0x40000000U)
#define TIM3 ((tim_registers *)0x40000400U)
#define TIM4 ((tim_registers *)0x40000800U)
#define TIM5 ((tim_registers *)0x40000C00U)
#define TIM_CR1_CEN BIT(0)
#define TIM_SMCR_SMS BITS(0, 3)
#define TIM_DIER_CC1IE BIT(1)
#define TIM_DIER_CC2IE BIT(2)
#define TIM_DIER_CC3IE BIT(3)
#define TIM_SR_CC1IF BIT(1)
#define TIM_SR_CC2IF BIT(2)
#define TIM_SR_CC3IF BIT(3)
#define TIM_EGR_UG BIT(0)
#define TIM_EGR_CC1G BIT(1)
#define TIM_CCMR1_CC1S BITS(0, 2)
#define TIM_CCMR1_OC1PE BIT(3)
#define TIM_CCMR1_OC1M BITS(4, 3)
#define TIM_CCMR1_IC1F BITS(4, 4)
#define TIM_CCMR1_CC2S BITS(8, 2)
#define TIM_CCMR1_OC2PE BIT(11)
#define TIM_CCMR1_OC2M BITS(12, 3)
#define TIM_CCMR1_IC2F BITS(12, 4)
#define TIM_CCER_CC1E BIT(0)
#define TIM_CCER_CC2E BIT(4)

typedef struct adc_registers {
    reg32 SR, CR1, CR2, SMPR1, SMPR2;
    reg32 reserved0[6];
    reg32 SQR1, SQR2, SQR3, JSQR, JDR1;
    reg32 reserved1[3];
    reg32 DR;
} adc_registers;
#define ADC1 ((adc_registers *)0x40012000U)
#define ADC_CR1_SCAN BIT(8)
#define ADC_CR2_ADON BIT(0)
#define ADC_CR2_CONT BIT(1)
#define ADC_CR2_DMA BIT(8)
#define ADC_CR2_DDS BIT(9)
#define ADC_CR2_JSWSTART BIT(22)
#define ADC_CR2_SWSTART BIT(30)
#define ADC_SQR1_L BITS(20, 4)
#define ADC_SQR3_SQ1 BITS(0, 5)
#define ADC_SQR3_SQ2 BITS(5, 5)
#define ADC_JSQR_JSQ4 BITS(15, 5)

typedef struct adc_common_registers {
    reg32 CSR, CCR;
} adc_common_registers;
#define ADC_COMMON ((adc_common_registers *)0x40012300U)
#define ADC_COMMON_CCR_ADCPRE BITS(16, 2)

typedef struct stream_registers {
    reg32 CR, NDTR, PAR, M0AR, M1AR, FCR;
} stream_registers;
#define STREAM_CR_EN BIT(0)
#define STREAM_CR_DIR BITS(6, 2)
#define STREAM_CR_CIRC BIT(8)
#define STREAM_CR_MINC BIT(10)
#define STREAM_CR_PSIZE BITS(11, 2)
#define STREAM_CR_MSIZE BITS(13, 2)
#define STREAM_CR_CHSEL BITS(25, 3)

typedef struct dma_registers {
    reg32 LISR, HISR, LIFCR, HIFCR;
    stream_registers S[8];
} dma_registers;
#define DMA1 ((dma_registers *)0x40026000U)
#define DMA2 ((dma_registers *)0x40026400U)
#define DMA_LIFCR_CFEIF0 BIT(0)
#define DMA_LIFCR_CDMEIF0 BIT(2)
#define DMA_LIFCR_CTEIF0 BIT(3)
#define DMA_LIFCR_CHTIF0 BIT(4)
#define DMA_LIFCR_CTCIF0 BIT(5)
#define DMA_LIFCR_CFEIF1 BIT(6)
#define DMA_LIFCR_CFEIF2 BIT(16)
#define DMA_LIFCR_CFEIF3 BIT(22)

typedef struct usart_registers {
    reg32 SR, DR, BRR, CR1, CR2, CR3;
} usart_registers;
#define USART1 ((usart_registers *)0x40011000U)
#define USART2 ((usart_registers *)0x40004400U)
#define USART6 ((usart_registers *)0x40011400U)
#define USART_SR_FE BIT(1)
#define USART_SR_NF BIT(2)
#define USART_SR_ORE BIT(3)
#define USART_SR_IDLE BIT(4)
#define USART_SR_RXNE BIT(5)
#define USART_CR1_RE BIT(2)
#define USART_CR1_TE BIT(3)
#define USART_CR1_IDLEIE BIT(4)
#define USART_CR1_RXNEIE BIT(5)
#define USART_CR1_UE BIT(13)
#define USART_CR3_DMAR BIT(6)
#define USART_CR3_DMAT BIT(7)

typedef struct i2c_registers {
    reg32 CR1, CR2, OAR1, OAR2, DR, SR1, SR2, CCR, TRISE;
} i2c_registers;
#define I2C1 ((i2c_registers *)0x40005400U)
#define I2C_CR1_PE BIT(0)
#define I2C_CR1_START BIT(8)
#define I2C_CR1_STOP BIT(9)
#define I2C_CR1_ACK BIT(10)
#define I2C_CR1_SWRST BIT(15)
#define I2C_CR2_FREQ BITS(0, 6)
#define I2C_CR2_ITERREN BIT(8)
#define I2C_CR2_ITEVTEN BIT(9)
#define I2C_CR2_ITBUFEN BIT(10)
#define I2C_SR1_SB BIT(0)
#define I2C_SR1_ADDR BIT(1)
#define I2C_SR1_BTF BIT(2)
#define I2C_SR1_RXNE BIT(6)
#define I2C_SR1_BERR BIT(8)
#define I2C_SR1_ARLO BIT(9)
#define I2C_SR1_AF BIT(10)
#define I2C_SR2_BUSY BIT(1)
#define I2C_CCR_FS BIT(15)

#define IRQ_I2C1_EV 31
#define IRQ_I2C1_ER 32
#define IRQ_USART1 37
#define IRQ_USART2 38
#define IRQ_TIM5 50
#define IRQ_USART6 71
#define IRQ_SPI4 84

#endif
